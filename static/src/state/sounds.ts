// A sound for each topic of notice, while the screen is open. They are made here, so there is no file to fetch.

import type { Topic } from "../api/types";
import { preference } from "./preferences";

/** Pitches in hertz, one after another. */
const TUNES: Record<Topic, number[]> = {
  margin: [988, 740, 988, 740, 988, 740],
  fills: [659, 988],
  alerts: [1175, 1175, 1175],
  other: [587],
};
const NOTE_SECONDS = 0.16;
/** An order that fills in many parts sounds once. */
const APART_MS = 1500;

export const mutedSounds = preference("muted-sounds", (kept): unknown[] =>
  Array.isArray(kept) ? kept : ["other"],
);

let audio: AudioContext | undefined;
const lastPlayed = new Map<Topic, number>();

// A browser lets a page make sounds only after a tap or a key.
function wake(): void {
  if (!("AudioContext" in window)) return;
  audio ??= new AudioContext();
  if (audio.state !== "running") audio.resume().catch(() => undefined);
}
for (const gesture of ["click", "keydown"]) addEventListener(gesture, () => wake(), { capture: true });

export function playSound(topic: Topic): void {
  const isMuted = topic !== "margin" && mutedSounds.value.includes(topic);
  if (isMuted || performance.now() - (lastPlayed.get(topic) ?? -Infinity) < APART_MS) return;
  lastPlayed.set(topic, performance.now());
  // If the browser still forbids sounds, a margin notice's is heard at the next tap. Others are dropped.
  if (topic === "margin") wake();
  if (topic === "margin" || audio?.state === "running") playTune(topic);
}

export function playTune(topic: Topic): void {
  if (!audio) return;
  for (const [index, frequency] of TUNES[topic].entries()) {
    const start = audio.currentTime + index * NOTE_SECONDS;
    const tone = new OscillatorNode(audio, { frequency, type: "triangle" });
    const volume = new GainNode(audio, { gain: 0 });
    volume.gain.setValueAtTime(0, start);
    volume.gain.linearRampToValueAtTime(topic === "margin" ? 0.6 : 0.25, start + 0.01);
    volume.gain.linearRampToValueAtTime(0, start + NOTE_SECONDS);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(start + NOTE_SECONDS);
  }
}
