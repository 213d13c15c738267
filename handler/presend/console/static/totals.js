// Counts a lane. A long one takes several requests, so it is counted again less often.

import { parts } from "./api.js";

// At most about this share of the time goes on counting a lane that takes several requests.
const SHARE = 1 / 20;

/** `onCount` gets the running totals, with `isWhole` once they are. */
export function counter(lane, tags, onCount) {
  let turn = 0, isCounting = false, isWanted = false, notBefore = 0;

  async function count() {
    const [mine, began] = [++turn, performance.now()];
    const sum = { total: 0, matching: 0, byTag: {} };
    let requests = 0;
    [isCounting, isWanted] = [true, false];
    try {
      for await (const part of parts("totals", { lane, tags: tags() })) {
        if (mine !== turn) return;
        requests += 1;
        sum.total += part.total;
        sum.matching += part.matching;
        for (const [tag, number] of Object.entries(part.by_tag)) sum.byTag[tag] = (sum.byTag[tag] ?? 0) + number;
        onCount({ ...sum, isWhole: !part.next });
      }
    } catch {
      // The list beside the count says that the server is down.
    }
    if (mine !== turn) return;
    isCounting = false;
    notBefore = requests > 1 ? began + (performance.now() - began) / SHARE : 0;
    if (isWanted) recount();
  }

  function recount() {
    isWanted = true;
    if (!isCounting && performance.now() >= notBefore) count();
  }

  return { count, recount, stop: () => ++turn };
}
