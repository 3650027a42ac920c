// The mark of icon.svg as a PNG, which installing needs. It fills the square, and a launcher cuts its shape.

import { deflateSync } from "node:zlib";

const BLUE = [0x24, 0x56, 0xd6];
/** Left, top, width and height of each wick and body, in a square of 32. */
const BARS = [
  [8.8, 13, 1.4, 12],
  [15.3, 9, 1.4, 13],
  [21.8, 6, 1.4, 12],
  [7.5, 16, 4, 6],
  [14, 12, 4, 7],
  [20.5, 8.5, 4, 7],
];

function chunk(type, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  let crc = ~0;
  for (const byte of bytes.subarray(4, -4)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  bytes.writeUInt32BE(data.length);
  bytes.writeInt32BE(~crc, bytes.length - 4);
  return bytes;
}

export function icon(size) {
  // Each row is a filter's number, then an index into the palette for each pixel.
  const rows = Buffer.alloc((size + 1) * size);
  for (const bar of BARS) {
    const [left, top, width, height] = bar.map((length) => Math.round((length * size) / 32));
    for (let y = top; y < top + height; y++) {
      const start = y * (size + 1) + 1 + left;
      rows.fill(1, start, start + width);
    }
  }
  const header = Buffer.from([0, 0, size >> 8, size, 0, 0, size >> 8, size, 8, 3, 0, 0, 0]);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    chunk("PLTE", Buffer.from([...BLUE, 255, 255, 255])),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
