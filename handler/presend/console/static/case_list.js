// The loaded part of a lane, kept in order and up to date.

import { get } from "./api.js";

const PAGE = 50, LARGEST_PAGE = 500;

export class CaseList {
  cases = [];
  next = null;
  damaged = 0;
  isLoaded = false;
  // Those that came into the loaded part after it was first shown, and have not been opened.
  arrived = new Set();
  #seen = new Set();
  #decided = new Map();
  #queue = Promise.resolve();
  #refreshing = null;

  constructor(lane, tags) {
    Object.assign(this, { lane, tags });
  }

  /** Loads again from the top, as far as the list reached. */
  refresh() {
    return this.#refreshing ??= this.#inTurn(async () => {
      this.#refreshing = null;
      const [wanted, last] = [Math.max(this.cases.length, PAGE), this.cases.at(-1)?.rank];
      const reached = (cases) => cases.length >= wanted && (!last || cases.at(-1).rank >= last || cases.length >= wanted + LARGEST_PAGE);
      const { cases, next, damaged } = await this.#fetch("", wanted, reached);
      for (const { id, rank } of cases) {
        const isNews = this.isLoaded && !this.#seen.has(id) && (!this.next || rank < last);
        if (isNews && this.lane !== "decided") this.arrived.add(id);
      }
      this.#keep(cases, next, damaged);
    });
  }

  more() {
    const from = this.next;
    return this.#inTurn(async () => {
      if (!this.next || this.next !== from) return;
      const { cases, next, damaged } = await this.#fetch(this.next, PAGE, (found) => found.length >= PAGE);
      this.#keep([...this.cases, ...cases], next, this.damaged + damaged);
    });
  }

  /** The case after this rank, from the next page if need be. It never turns back. */
  async after(rank) {
    const find = () => this.cases.find((each) => each.rank > rank);
    while (!find() && this.next) await this.more();
    return find();
  }

  before(rank) {
    return this.cases.findLast((each) => each.rank < rank);
  }

  /** So that an answer already on its way can't bring the case back. */
  drop({ id, revision }) {
    this.#decided.set(id, revision);
    this.cases = this.cases.filter((each) => each.id !== id);
  }

  #keep(cases, next, damaged) {
    const current = cases.filter((each) => each.revision >= (this.#decided.get(each.id) ?? 0));
    this.cases = [...new Map(current.map((each) => [each.id, each])).values()];
    for (const { id } of cases) this.#seen.add(id);
    Object.assign(this, { next, damaged, isLoaded: true });
  }

  async #fetch(after, size, isEnough) {
    const found = { cases: [], next: after, damaged: 0 };
    do {
      const limit = Math.min(Math.max(size - found.cases.length, PAGE), LARGEST_PAGE);
      const page = await get("cases", { lane: this.lane, tags: this.tags, after: found.next, limit });
      found.cases.push(...page.cases);
      found.damaged += page.damaged;
      found.next = page.next;
    } while (found.next && !isEnough(found.cases));
    return found;
  }

  #inTurn(task) {
    const done = this.#queue.then(task);
    this.#queue = done.catch(() => {});
    return done;
  }
}
