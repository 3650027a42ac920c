// Bundles static/src into static/dist/web.

import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { brotliCompressSync, gzipSync } from "node:zlib";

import { build } from "esbuild";
import subsetFont from "subset-font";

import { bundleScreen, filesOfPart } from "./bundling.mjs";
import { icon } from "./icons.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const outdir = `${root}static/dist/web`;
const BUNDLED = [
  "preact",
  "@preact/signals",
  "@preact/signals-core",
  "@fontsource/be-vietnam-pro",
  "@fontsource/inter",
  "klinecharts",
  "zxing-wasm",
];

/** Inter gives only the ten digits (styles/fonts.css), which are a tenth of its smallest file. */
const digitsOfInter = {
  name: "digits-of-inter",
  setup({ onLoad }) {
    onLoad({ filter: /inter-latin-.*\.woff2$/ }, async ({ path }) => ({
      contents: await subsetFont(await readFile(path), "0123456789", { targetFormat: "woff2" }),
      loader: "file",
    }));
  },
};

const options = {
  absWorkingDir: root,
  outdir,
  bundle: true,
  minify: true,
  charset: "utf8",
  format: "esm",
  target: ["es2022", "chrome111", "firefox115", "safari16.4"],
  loader: { ".woff2": "file", ".svg": "copy", ".wasm": "file" },
  assetNames: "[name]",
  write: false,
};
const screen = await bundleScreen(`${root}static/src/main.tsx`, options);
const { outputFiles } = await build({
  ...options,
  entryPoints: [
    { in: "static/src/theme.ts", out: "theme" },
    { in: "static/src/preload.ts", out: "preload" },
    { in: "static/src/reach/service-worker.ts", out: "service-worker" },
    { in: "static/src/styles/screen.css", out: "screen" },
    { in: "static/src/styles/page.css", out: "page" },
    { in: "static/src/icon.svg", out: "icon" },
  ],
  define: { CHART_FILES: JSON.stringify(filesOfPart("Workspace", screen)) },
  plugins: [digitsOfInter],
});
const { outputFiles: applying } = await build({
  ...options,
  entryPoints: [{ in: "static/src/apply/main.ts", out: "apply" }],
  splitting: true,
  chunkNames: "apply-[name]-[hash]",
  assetNames: "[name]-[hash]",
});

await rm(outdir, { recursive: true, force: true });
await mkdir(outdir, { recursive: true });
for (const { path, contents } of [...outputFiles, ...applying, ...screen]) {
  await writeFile(path, contents);
  // WhiteNoise serves the smallest twin that the browser takes. Brotli would spend seconds on the QR reader.
  if (/\.(js|css|wasm)$/.test(path)) await writeFile(`${path}.gz`, gzipSync(contents, { level: 9 }));
  if (/\.(js|css)$/.test(path)) await writeFile(`${path}.br`, brotliCompressSync(contents));
}

for (const size of [192, 512]) await writeFile(`${outdir}/icon-${size}.png`, icon(size));

// Statements embed whole fonts in their PDF, where the screen loads subsets.
const fonts = `${root}static/dist/fonts`;
const whole = `${root}node_modules/@expo-google-fonts/be-vietnam-pro`;
await mkdir(fonts, { recursive: true });
await copyFile(`${whole}/400Regular/BeVietnamPro_400Regular.ttf`, `${fonts}/regular.ttf`);
await copyFile(`${whole}/600SemiBold/BeVietnamPro_600SemiBold.ttf`, `${fonts}/bold.ttf`);
await copyFile(`${whole}/LICENSE_FONT`, `${fonts}/LICENSE.txt`);

// Django finds this before Unfold's own copy of Alpine, which needs `eval`.
const alpine = `${root}static/dist/unfold/js/alpine`;
await mkdir(alpine, { recursive: true });
await copyFile(`${root}node_modules/@alpinejs/csp/dist/cdn.min.js`, `${alpine}/alpine.js`);

// The bundled packages' licences ask to travel with every copy.
const licence = async (name) => `${name}\n\n${await readFile(`${root}node_modules/${name}/LICENSE`, "utf8")}`;
const notices = [
  await readFile(`${root}node_modules/klinecharts/NOTICE`, "utf8"),
  "zxing-wasm contains ZXing-C++, under the Apache License 2.0, whose text is above.",
];
await writeFile(
  `${outdir}/LICENSES.txt`,
  [...(await Promise.all(BUNDLED.map(licence))), ...notices].join("\n\n"),
);
