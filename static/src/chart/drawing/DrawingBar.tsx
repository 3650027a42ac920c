// The tools, or the colour and text of the drawing that is selected.

import { useEffect, useRef } from "preact/hooks";

import { IconButton } from "../IconButton";
import { useKey } from "../keys";
import { magnet, showsDrawingTools } from "../settings";
import type { Drawing } from "./kept";
import type { Sketch } from "./sketch";
import { words } from "./text";
import { INKS, MOST_LETTERS, type Tool, TOOLS } from "./tools";

function Selected({ sketch, drawing }: { sketch: Sketch; drawing: Drawing }) {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => void (drawing.text || field.current?.focus()), [drawing.id]);
  useKey("Delete", () => sketch.removeSelected());
  return (
    <div class="drawing-bar" role="group" aria-label={words.tools[drawing.tool]}>
      {drawing.tool === "note" && (
        <input
          ref={field}
          class="input"
          aria-label={words.text}
          placeholder={words.text}
          maxLength={MOST_LETTERS}
          value={drawing.text}
          onInput={(event) => sketch.change({ text: event.currentTarget.value })}
          onKeyDown={({ key }) => key === "Enter" && sketch.stop()}
        />
      )}
      {INKS.map((ink) => (
        <button
          class="swatch"
          style={{ "--ink": `var(--ink-${ink})` }}
          aria-label={words.inks[ink]}
          aria-pressed={ink === drawing.ink}
          onClick={() => sketch.change({ ink })}
        />
      ))}
      <IconButton icon="remove" label={words.remove} onClick={() => sketch.removeSelected()} />
      <IconButton icon="done" label={words.done} onClick={() => sketch.stop()} />
    </div>
  );
}

export function DrawingBar({ sketch }: { sketch: Sketch }) {
  const [drawing, list, inHand] = [sketch.selected.value, sketch.kept.list.value, sketch.tool.value];
  useKey("Escape", () => sketch.stop());
  useEffect(() => void (showsDrawingTools.value || sketch.stop()), [showsDrawingTools.value]);
  if (drawing && !inHand) return <Selected sketch={sketch} drawing={drawing} />;
  if (!showsDrawingTools.value) return null;
  return (
    <div class="drawing-bar" role="group" aria-label={words.title}>
      {(Object.keys(TOOLS) as Tool[]).map((tool) => (
        <IconButton
          icon={tool}
          label={words.tools[tool]}
          pressed={tool === inHand}
          disabled={!list}
          onClick={() => (tool === inHand ? sketch.stop() : sketch.start(tool))}
        />
      ))}
      <IconButton
        icon="magnet"
        label={words.magnet}
        pressed={magnet.value}
        onClick={() => (magnet.value = !magnet.value)}
      />
      <IconButton
        icon="undo"
        label={words.undo}
        disabled={!sketch.past.value.length}
        onClick={() => sketch.undo()}
      />
      <IconButton
        icon="remove"
        label={words.removeAll}
        disabled={!list?.length}
        onClick={() => sketch.removeAll()}
      />
    </div>
  );
}
