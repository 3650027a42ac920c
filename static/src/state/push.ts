/** On an iPhone, only a screen that was added to the Home Screen can. */
export const canPush = "serviceWorker" in navigator && "PushManager" in window && "Notification" in window;

/** Called on each connection, since a new session must take over this browser's subscription. */
export function keepPushing(): void {
  if (canPush && Notification.permission === "granted")
    import("../reach/subscribing").then(({ renew }) => renew()).catch(() => undefined);
}
