// The draft's photos. They are too large for the tab's own storage, and IndexedDB outlasts the tab. So each is
// stored encrypted under a key that only the tab keeps, and is unreadable to the device's next user.

const STORE = "files";
const PREFIX = "application-file:";
/** Every key encrypts once, so the nonce need not vary. */
const CIPHER = { name: "AES-GCM", iv: new Uint8Array(12) };

interface Label {
  name: string;
  type: string;
  key: number[];
}

const done = <Value>(request: IDBRequest<Value>) =>
  new Promise<Value>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function inStore<Value>(act: (store: IDBObjectStore) => IDBRequest<Value>): Promise<Value> {
  const opening = indexedDB.open("application");
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await done(opening);
  try {
    return await done(act(database.transaction(STORE, "readwrite").objectStore(STORE)));
  } finally {
    database.close();
  }
}

const keyOf = ({ key }: Label) =>
  crypto.subtle.importKey("raw", new Uint8Array(key), CIPHER.name, false, ["encrypt", "decrypt"]);

export async function keepFile(field: string, file: File | undefined): Promise<void> {
  sessionStorage.removeItem(PREFIX + field);
  if (!file) return inStore((store) => store.delete(field));
  const label = { name: file.name, type: file.type, key: [...crypto.getRandomValues(new Uint8Array(32))] };
  const encrypted = await crypto.subtle.encrypt(CIPHER, await keyOf(label), await file.arrayBuffer());
  await inStore((store) => store.put(encrypted, field));
  sessionStorage.setItem(PREFIX + field, JSON.stringify(label));
}

export async function keptFile(field: string): Promise<File | null> {
  const label = JSON.parse(sessionStorage.getItem(PREFIX + field) ?? "null") as Label | null;
  if (!label) return null;
  const encrypted = await inStore<ArrayBuffer>((store) => store.get(field));
  const content = await crypto.subtle.decrypt(CIPHER, await keyOf(label), encrypted);
  return new File([content], label.name, { type: label.type });
}

export function forgetFiles(): Promise<void> {
  for (const name of Object.keys(sessionStorage))
    if (name.startsWith(PREFIX)) sessionStorage.removeItem(name);
  return inStore((store) => store.clear());
}
