// A case's photo. The server sends only a blurred copy until the moderator asks for more.

import { get } from "./api.js";
import { h } from "./dom.js";
import { label, loader, meter, percent } from "./parts.js";

const PROVIDERS = { rekognition: "Amazon Rekognition", vision: "Google Vision", local: "The local model" };

export function photoFindings({ provider, labels }) {
  return `${PROVIDERS[provider] ?? provider} checked this photo${labels.length ? `, and found: ${labels.join(", ")}` : ""}.`;
}

function viewer(id) {
  const element = h(".stack");
  let reveal = false;
  const toggle = () => {
    reveal = !reveal;
    // At once, and not when the blurred copy has come.
    if (!reveal) element.querySelector(".frames").replaceChildren();
    load();
  };
  const load = loader(element, () => get(`photos/${id}`, { reveal }), ({ frames, has_changed }) => [
    has_changed && h("p.error", { role: "alert" }, "The file at this address has changed since it was checked."),
    h("div", h("button.button.small", { "data-key": "photo", onclick: toggle }, reveal ? "Blur the photo" : "Show the photo")),
    h(".frames", frames.map((src) => h("img", { src, alt: reveal ? "The photo" : "The photo, blurred" }))),
  ]);
  load();
  return element;
}

export function photoPanel({ id, photo_address, finding }) {
  return h(".stack.photo",
    photo_address ? [viewer(id), h("p.muted.address", h("bdi", photo_address))]
      : h("em", "The photo can't be shown. It came with no address, or its address is no longer kept."),
    h(".bars", Object.entries(finding.photo.scores).map(([name, score]) =>
      [h("span", label(name)), meter(score), h("span.figure", percent(score))])));
}
