// Shows pushed notices, and opens the screen from them. It handles no request and stores nothing.

/** As `accounts/notices/channels/push.py` writes it. */
interface Pushed {
  id: number;
  topic: string;
  title: string;
  text: string;
  icon: string;
}

// TypeScript's types for workers cannot be loaded beside the DOM's, so these name the little that is used.
interface WorkerEvent {
  data: { json(): Pushed };
  notification: Notification;
  waitUntil(work: Promise<unknown>): void;
}

interface Tab {
  url: string;
  focused: boolean;
  focus(): Promise<Tab>;
  navigate(url: string): Promise<unknown>;
}

const worker = self as unknown as {
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
  skipWaiting(): Promise<void>;
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    matchAll(): Promise<Tab[]>;
    openWindow(url: string): Promise<unknown>;
  };
};

const PAGES: Record<string, string> = { fills: "/#activity", alerts: "/#alerts" };

const screens = async () =>
  (await worker.clients.matchAll()).filter(({ url }) => new URL(url).pathname === "/");

/** Every push is shown, even over an open screen: a browser may end a subscription that shows nothing. */
async function showNotice({ id, topic, title, text, icon }: Pushed): Promise<void> {
  const isWatched = (await screens()).some(({ focused }) => focused);
  await worker.registration.showNotification(title, {
    body: text,
    icon: icon || "/static/web/icon-192.png",
    tag: `notice-${id}`, // A push that is sent twice shows once.
    data: PAGES[topic] ?? "/#notices",
    requireInteraction: topic === "margin",
    silent: (isWatched && topic !== "margin") || null,
  });
}

async function openScreen(page: string): Promise<unknown> {
  const [tab] = await screens();
  return tab ? (await tab.focus()).navigate(page) : worker.clients.openWindow(page);
}

worker.addEventListener("install", () => void worker.skipWaiting());
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("push", (event) => event.waitUntil(showNotice(event.data.json())));
worker.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(openScreen(event.notification.data));
});
