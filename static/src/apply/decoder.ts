// Finds a citizen id's QR code in a picture. It is fetched when first used, with ZXing's WebAssembly.

import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import wasm from "zxing-wasm/reader/zxing_reader.wasm";

import { type Card, readCard } from "./citizen-id";

/** A larger photo is scaled down, to spare a phone's memory. */
const LONGEST_SIDE = 3200;

// Left to itself, the library would fetch the file from a CDN.
prepareZXingModule({ overrides: { locateFile: () => new URL(wasm, import.meta.url).href } });

export async function findCard(source: Blob | HTMLVideoElement): Promise<Card | null> {
  const picture = await createImageBitmap(source);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(picture.width, picture.height));
  const [width, height] = [Math.ceil(picture.width * scale), Math.ceil(picture.height * scale)];
  const canvas = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true })!;
  canvas.drawImage(picture, 0, 0, width, height);
  picture.close();
  const codes = await readBarcodes(canvas.getImageData(0, 0, width, height), { formats: ["QRCode"] });
  // The code need not name its character set, and a guess could garble the accents.
  return codes.map(({ bytes }) => readCard(new TextDecoder().decode(bytes))).find(Boolean) ?? null;
}
