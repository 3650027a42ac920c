// How the screen is cut into files: screen.js, and one file for each part that is fetched when used.

import { basename, dirname } from "node:path";

import { build } from "esbuild";

/** `import "./page.css"` puts the styles in the script, which applies them as it loads. */
const stylesInScripts = (options) => ({
  name: "styles-in-scripts",
  setup({ onLoad }) {
    onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { outputFiles } = await build({ ...options, entryPoints: [path] });
      return {
        contents: `const sheet = new CSSStyleSheet();
          sheet.replaceSync(${JSON.stringify(outputFiles[0].text)});
          document.adoptedStyleSheets.push(sheet);`,
      };
    });
  },
});

/**
 * esbuild makes a file for each set of parts that share a module, which would cut the first load into dozens.
 * If every part imports the whole of `main`, all that `main` needs stays in one file.
 */
const partsImportMain = (main) => ({
  name: "parts-import-main",
  setup({ onResolve, onLoad, resolve }) {
    onResolve({ filter: /^\./ }, async ({ kind, path, resolveDir }) => {
      if (kind !== "dynamic-import") return undefined;
      const found = await resolve(path, { kind: "import-statement", resolveDir });
      return { path: found.path, errors: found.errors, namespace: "part" };
    });
    onLoad({ filter: /./, namespace: "part" }, ({ path }) => ({
      contents: `import ${JSON.stringify(main)}; export * from ${JSON.stringify(path)};`,
      resolveDir: dirname(path),
    }));
  },
});

/** A part's name holds a hash, so a page that was opened before an upgrade never runs a newer part. */
export async function bundleScreen(main, options) {
  const { outputFiles } = await build({
    ...options,
    entryPoints: [{ in: main, out: "screen" }],
    splitting: true,
    chunkNames: "[name]-[hash]",
    plugins: [stylesInScripts(options), partsImportMain(main)],
  });
  // The entry now only imports the shared file. That file takes its name, which saves a round trip.
  const entry = outputFiles.find(({ path }) => basename(path) === "screen.js");
  const [, shared] = /^import\s*"\.\/([\w-]+\.js)";\s*$/.exec(entry.text);
  return outputFiles
    .filter((file) => file !== entry)
    .map(({ path, text }) => ({
      path: path.replace(shared, "screen.js"),
      contents: text.replaceAll(shared, "screen.js"),
    }));
}

/** The names of a part's file and of those that it imports, apart from screen.js. */
export function filesOfPart(name, screen) {
  const { path, contents } = screen.find(({ path }) => basename(path).startsWith(`${name}-`));
  return [basename(path), ...new Set(contents.match(/(?<="\.\/)chunk-\w+\.js/g))];
}
