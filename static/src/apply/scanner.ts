// Fills the form from the citizen id's QR code: by the camera, a chosen photo, or a photo that is attached.

import { type Card, digitsOf } from "./citizen-id";
import { hasCitizenId } from "./identity";
import { field, paragraph, remark, text } from "./page";

const FRAME_MS = 200;
const CAMERA = { video: { facingMode: "environment", width: { ideal: 1920 }, height: { ideal: 1080 } } };
/** Older cards have the code on the front, and newer ones on the back. */
const SIDES = ["front", "back"];

const findCard = async (source: Blob | HTMLVideoElement) => (await import("./decoder")).findCard(source);

export function offerScanner(form: HTMLFormElement, panel: HTMLElement): void {
  const video = panel.querySelector("video")!;
  const chooser = panel.querySelector("input")!;
  const [start, stop] = [field(panel, "start"), field(panel, "stop")];
  let camera: MediaStream | null = null;

  const say = (look: string, content: string) =>
    panel.querySelector("[aria-live]")!.replaceChildren(...(content ? [paragraph(look, content)] : []));

  function take(card: Card | null): void {
    if (!card) return say("note warn", text("noCode"));
    fill(form, { ...card, id_kind: "citizen_id" });
    say("note good", text("filled"));
  }

  function show(stream: MediaStream | null): void {
    for (const track of camera?.getTracks() ?? []) track.stop();
    video.srcObject = camera = stream;
    video.hidden = stop.hidden = !stream;
    start.hidden = !!stream;
    say("note", stream ? text("aim") : "");
    (stream ? stop : start).focus();
  }

  async function scan(): Promise<void> {
    const stream = await navigator.mediaDevices.getUserMedia(CAMERA);
    show(stream);
    try {
      await video.play();
      while (camera === stream) {
        const card = await findCard(video);
        if (card && camera === stream) {
          show(null);
          take(card);
        }
        await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
      }
    } catch (fault) {
      if (camera === stream) throw fault;
    }
  }

  start.onclick = () =>
    scan().catch(() => {
      show(null);
      say("note warn", text("noCamera"));
    });
  stop.onclick = () => show(null);
  document.addEventListener("visibilitychange", () => document.hidden && camera && show(null));
  field(panel, "choose").onclick = () => chooser.click();
  chooser.onchange = async () => {
    const photo = chooser.files?.[0];
    if (camera) show(null);
    if (photo) take(await findCard(photo).catch(() => null));
    chooser.value = "";
  };
  form.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement && SIDES.includes(target.name)) void readAttached(form, target);
  });
  panel.hidden = false;
}

/** Nobody asked for this reading, so it fills only blank fields, and is silent if it finds nothing. */
async function readAttached(form: HTMLFormElement, input: HTMLInputElement): Promise<void> {
  const photo = input.files?.[0];
  if (!photo?.type.startsWith("image/") || !input.validity.valid || !hasCitizenId(form)) return;
  const card = await findCard(photo).catch(() => null);
  if (!card || input.files?.[0] !== photo) return;
  const typed = digitsOf(field(form, "id_number").value);
  if (typed && typed !== card.id_number) return remark(input, text("otherId"));
  const blanks = Object.entries(card).filter(([name]) => !field(form, name).value);
  fill(form, Object.fromEntries(blanks));
  if (blanks.length) remark(input, text("filled"), "");
}

function fill(form: HTMLFormElement, values: Record<string, string>): void {
  for (const [name, value] of Object.entries(values)) if (value) field(form, name).value = value;
  form.dispatchEvent(new Event("change"));
}
