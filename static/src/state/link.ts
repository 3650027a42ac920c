// How far the screen can be trusted just now.

import { signal } from "@preact/signals";

import { boot } from "../boot";

export const connection = signal<"connecting" | "live" | "lost">("connecting");
export const exchangeUp = signal(true);
export const businessTime = signal(boot.time);
