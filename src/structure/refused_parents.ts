// A record that begins a pair of parentheses in `order` is the parent of the others in that pair. If it is
// refused, they would seem to belong to the parent before it. This follows the records as they were given,
// refused ones included, to know which those are.

import { type Move, nearestMove, type State } from "./order.ts";

/** A longer run of records of unknown type leads nowhere new in any usual order. */
const MOST_UNKNOWN = 16;

export interface RefusedParent {
  readonly line: number;
  /** Its pair is open for as long as more than so many pairs are. */
  readonly outside: number;
}

interface Place {
  readonly state: State;
  /** Those whose pairs are open, outermost first. */
  readonly parents: readonly RefusedParent[];
  /** The fewest pairs that have stayed open since the last record that was taken. */
  readonly inside: number;
}

export class RefusedParents {
  #place: Place;
  /** After a record that is out of order: the place to go back to if it was a stray. */
  #beforeStray: Place | undefined;
  /** Where the records that were taken lead without the others. */
  #taken: State;
  #move: Move | undefined;
  #refusedLine = 0;
  /** Records of unknown type since the last of a known one. */
  #unknown = 0;

  constructor(state: State) {
    this.#place = { state: this.#taken = state, parents: [], inside: Infinity };
  }

  /** Whether nothing is known here that this state does not say. */
  isJust(state: State): boolean {
    const { state: own, parents, inside } = this.#place;
    return own === state && parents.length + this.#unknown === 0 && inside === Infinity && !this.#beforeStray;
  }

  /** Moves on to a record of this type, and gives the refused parents that it has. `take` or `refuse` follows. */
  enter(type: number): readonly RefusedParent[] {
    const inOrder = this.#worstPlaceFor(type) ?? (this.#beforeStray?.state.moves[type] && this.#beforeStray);
    const from = inOrder ?? this.#place;
    this.#beforeStray = inOrder ? undefined : this.#beforeStray ?? from;
    this.#unknown = 0;
    const move = this.#move = nearestMove(from.state, type);
    if (move) this.#place = this.#after(from, move, type);
    return this.#place.parents;
  }

  take(type: number): void {
    this.#taken = this.#taken.moves[type]?.to ?? this.#place.state;
    this.#place = { ...this.#place, inside: Infinity };
  }

  refuse(line: number): void {
    this.#refusedLine = line;
    this.#place = this.#withParent(this.#place, this.#move?.parentAt);
  }

  /** For a record whose type could not be told. */
  refuseUnknown(line: number): void {
    this.#refusedLine = line;
    this.#unknown++;
  }

  #after(from: Place, move: Move, type: number): Place {
    const parents = from.parents.filter(({ outside }) => move.inside > outside);
    const place = { state: move.to, parents, inside: Math.min(from.inside, move.inside) };
    // No parent was refused, but what parted this record's group from the one before.
    const joinsEarlier = parents.length === 0 && this.#taken.moves[type]?.inside! > place.inside;
    return joinsEarlier ? this.#withParent(place, place.inside) : place;
  }

  #withParent(place: Place, outside: number | undefined): Place {
    return outside === undefined
      ? place
      : { ...place, parents: [...place.parents, { line: this.#refusedLine, outside }] };
  }

  /** Of the places that the records of unknown type may have led to, the one where this type has lost the most. */
  #worstPlaceFor(type: number): Place | undefined {
    const outsideOf = ({ parents, inside }: Place) => Math.min(parents[0]?.outside ?? Infinity, inside);
    const places = new Map([[this.#place.state, this.#place]]);
    for (let n = Math.min(this.#unknown, MOST_UNKNOWN); n > 0; n--) {
      for (const place of [...places.values()]) {
        place.state.moves.forEach((move) => {
          const next = this.#withParent(this.#after(place, move!, -1), move!.parentAt);
          const known = places.get(next.state);
          if (!known || outsideOf(next) < outsideOf(known)) places.set(next.state, next);
        });
      }
    }
    const kept = (place: Place) => this.#after(place, place.state.moves[type]!, type).parents[0]?.outside ?? Infinity;
    return [...places.values()].filter(({ state }) => state.moves[type])
      .reduce<Place | undefined>((worst, place) => worst && kept(worst) <= kept(place) ? worst : place, undefined);
  }
}
