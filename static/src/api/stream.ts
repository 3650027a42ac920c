// The websocket: it notices silence and gaps, and comes back by itself.

import type { Message } from "./types";

const SIGNED_OUT = 4401;
/** Heartbeats come every 5 seconds; two missed ones mean a dead connection. */
const SILENCE_MS = 12_000;
const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 10_000;

interface Listener {
  message(message: Message): void;
  lost(): void;
  /** The session that a working socket was opened with has ended. */
  sessionEnded(): void;
}

export class Stream {
  private socket: WebSocket | null = null;
  private seq: number | null = null;
  private failures = 0;
  private timer = 0;
  private contracts: readonly string[] = [];

  constructor(
    private readonly url: string,
    private readonly listener: Listener,
  ) {}

  start(): void {
    addEventListener("offline", () => this.drop());
    addEventListener("online", () => this.connect());
    // A phone suspends timers in the background, so coming back is the moment to try.
    document.addEventListener("visibilitychange", () => document.hidden || this.connect());
    this.connect();
  }

  /** Replaces the set of contracts whose quotes are wanted, now and after each reconnection. */
  subscribe(contracts: readonly string[]): void {
    this.contracts = contracts;
    if (this.seq !== null) this.socket?.send(JSON.stringify({ type: "subscribe", contracts }));
  }

  private connect(): void {
    if (this.socket) return;
    this.socket = new WebSocket(this.url);
    this.socket.onmessage = (event) => this.receive(JSON.parse(event.data as string) as Message);
    this.socket.onclose = (event) => {
      if (event.code === SIGNED_OUT && this.seq !== null) this.listener.sessionEnded();
      this.drop();
    };
    this.after(SILENCE_MS, () => this.drop());
  }

  private receive(message: Message): void {
    const isFirst = this.seq === null;
    if (message.type !== "snapshot" && message.seq - 1 !== this.seq) return this.drop();
    this.seq = message.seq;
    // A server that accepts and then hangs up at once must not reset the back-off.
    if (message.type === "heartbeat") this.failures = 0;
    this.after(SILENCE_MS, () => this.drop());
    if (isFirst) this.subscribe(this.contracts);
    this.listener.message(message);
  }

  private drop(): void {
    if (!this.socket) return;
    this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
    this.socket = this.seq = null;
    this.listener.lost();
    // The jitter keeps every screen from coming back in the same instant after a restart.
    const wait = Math.min(FIRST_WAIT_MS * 2 ** this.failures++, LONGEST_WAIT_MS);
    this.after(wait * (0.5 + Math.random() / 2), () => this.connect());
  }

  private after(ms: number, act: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(act, ms);
  }
}
