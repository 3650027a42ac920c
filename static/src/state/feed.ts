import { computed, signal } from "@preact/signals";

import { get } from "../api/client";
import type { Page } from "../api/types";

/** A list, newest first, that is paged in over REST while the stream pushes changes into it. */
export class Feed<Item extends { id: number }> {
  private readonly byId = signal<ReadonlyMap<number, Item>>(new Map());
  /** When each item was last written, so that a slow page never undoes what came after it was asked for. */
  private readonly writtenAt = new Map<number, number>();
  private clock = 0;
  private lastQuery = "";

  readonly items = computed(() => [...this.byId.value.values()].sort((a, b) => b.id - a.id));
  readonly state = signal<"loading" | "ready" | "failed">("loading");
  /** The query string of the next older page. */
  readonly older = signal<string | null>(null);

  constructor(private readonly path: string) {}

  find(id: number): Item | undefined {
    return this.byId.value.get(id);
  }

  put(items: readonly Item[], asOf = ++this.clock): void {
    const byId = new Map(this.byId.peek());
    for (const item of items) {
      if ((this.writtenAt.get(item.id) ?? 0) > asOf) continue;
      byId.set(item.id, item);
      this.writtenAt.set(item.id, asOf);
    }
    this.byId.value = byId;
  }

  remove(unwanted: (item: Item) => boolean): void {
    this.byId.value = new Map([...this.byId.peek()].filter(([, item]) => !unwanted(item)));
  }

  async load(query = ""): Promise<void> {
    this.lastQuery = query;
    const askedAt = ++this.clock;
    const { value: page } = await get<Page<Item>>(this.path + query);
    if (page) {
      this.put(page.results, askedAt);
      this.older.value = page.next && new URL(page.next, location.href).search;
    }
    this.state.value = page ? "ready" : "failed";
  }

  retry(): Promise<void> {
    return this.load(this.lastQuery);
  }
}
