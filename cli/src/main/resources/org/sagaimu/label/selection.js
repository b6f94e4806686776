// The time that the next answer is for: a question, a random moment, an earlier answer, or whatever the person picked.

import { showClip } from './clip.js';
import { around, clamp, duration, durationText, element, latest, middle, overlaps, query, request, timeText } from './common.js';
import { drawTraces, placeStretch } from './traces.js';

const MIN_DURATION_S = 0.2;

/** A click selects no more of a long bout than the person can check at a glance. */
const MAX_PICKED_S = 60;

/** How far the whole bout is looked for on each side. */
const BOUT_REACH_S = 1800;

const TITLES = { question: 'Question', moment: 'Random moment', answer: 'Your answer', free: 'Your selection' };
const PROMPTS = {
  question: 'What happens in the shaded stretch? Drag its ends, or use ← → and Shift, if it holds more than one thing.',
  moment: 'What happens in this one second? It was drawn at random to measure the model, so answer even if it is hard.',
  answer: 'Choose another class, or move the ends and press Enter. Del deletes it.',
  free: 'Choose a class for the shaded stretch. It replaces any answer there.',
};

/**
 * Sets `page.selection`, which is undefined if there is nothing to ask. It has a `kind`, a `range`, the class that Enter gives
 * as `guess`, the `points` on the map, the `mark` that is open, and the answers that were `known` when it was made.
 */
export function createSelection(page, onChange) {
  let detail;

  const recording = () => page.catalogue.recordings[page.selection.range.recording];

  const load = latest(async () => {
    const { selection } = page;
    if (selection) {
      const range = around(middle(selection.range), Math.max(10, 2 * duration(selection.range)), recording().time);
      const loaded = { range, ...await request(`detail?${query(range)}`) };
      if (selection === page.selection) {
        detail = loaded;
        selection.points ??= detail.point < 0 ? [] : [detail.point];
        selection.shownAt ??= performance.now();
        redraw();
        onChange();
      }
    }
  });

  function redraw() {
    if (page.selection?.shownAt) {
      drawTraces(detail.excerpt, detail.range, recording().dated, moveEnd, settle);
      describe();
    }
  }

  function describe() {
    const { kind, range, ranges, shownAt } = page.selection;
    const { name, dated } = recording();
    element('title').textContent = `${ranges ? `${ranges.length} points on the map, such as` : `${TITLES[kind]} in`} ${name}`;
    element('when').textContent = `${timeText(range.start_s, dated)}, for ${durationText(duration(range))}`;
    element('prompt').textContent = shownAt && detail.excerpt.constant ? 'The signal is constant here. The sensor was probably off or not worn.'
      : ranges ? 'The class that you choose goes to all of them.' : PROMPTS[kind];
    Object.assign(element('question').dataset, { kind, recording: name, start: range.start_s, end: range.end_s });
    if (shownAt) {
      placeStretch(range, isFixed());
    }
  }

  const isFixed = () => page.selection.kind === 'moment' || page.selection.mark?.kind === 'MOMENT' || Boolean(page.selection.ranges);

  function set(selection) {
    page.selection = selection && { ...selection, range: { ...selection.range }, known: page.state.answers };
    element('traces').hidden = !selection;
    element('question').classList.toggle('random', selection?.kind === 'moment');
    if (selection) {
      describe();
      showClip(recording(), selection.range);
      load().catch(page.fail);
    } else {
      element('title').textContent = 'There is nothing left to ask';
      element('prompt').textContent = 'You can still label any time on the timeline, or change an answer.';
      element('when').textContent = '';
      element('question').dataset.kind = '';
      showClip({ clip_start_s: null });
    }
    onChange();
  }

  function moveEnd(end, time) {
    const { range } = page.selection;
    const whole = recording().time;
    range[end] = end === 'start_s'
      ? clamp(time, whole.start_s, range.end_s - MIN_DURATION_S)
      : clamp(time, range.start_s + MIN_DURATION_S, whole.end_s);
    describe();
    onChange();
  }

  /** After a move, shows more around a stretch that has come close to the edge, or less around one that has become small. */
  function settle() {
    const { range } = page.selection;
    const margin = duration(detail.range) / 20;
    showClip(recording(), range);
    if (range.start_s < detail.range.start_s + margin || range.end_s > detail.range.end_s - margin || duration(range) < margin) {
      load().catch(page.fail);
    }
  }

  const boutsAround = (number, time, reach) => request(`bouts?${query({ recording: number, start_s: time - reach, end_s: time + reach })}`);
  const distance = (range, time) => Math.max(range.start_s - time, time - range.end_s, 0);
  const nearest = (bouts, time) => bouts.sort((one, other) => distance(one.time, time) - distance(other.time, time))[0];

  /** Selects the predicted bout at a time. Where nothing is predicted, it takes a few seconds. */
  async function selectAt(number, time) {
    const bout = nearest(await boutsAround(number, time, MAX_PICKED_S), time);
    const whole = page.catalogue.recordings[number].time;
    const alone = !bout || page.state.classes.length < 2;
    set({ kind: 'free', range: around(time, alone ? 6 : MAX_PICKED_S, alone ? whole : bout.time), guess: bout?.label });
  }

  return {
    set,
    redraw,
    selectAt,

    /** Moves one end, or with no name both, by one step in a direction. */
    nudge(end, direction) {
      if (page.selection?.shownAt && !isFixed()) {
        const { range } = page.selection;
        const step = direction * Math.max(0.1, Math.round(duration(detail.range) / 10) / 10);
        if (end) {
          moveEnd(end, range[end] + step);
        } else {
          Object.assign(range, around(middle(range) + 5 * step, duration(range), recording().time));
          moveEnd('end_s', range.end_s);
        }
        settle();
      }
    },

    /** Widens the selection to the whole predicted bout that holds its middle. */
    async wholeBout() {
      const { selection } = page;
      if (selection && !isFixed()) {
        const time = middle(selection.range);
        const near = nearest(await boutsAround(selection.range.recording, time, 4 * MAX_PICKED_S), time);
        const reaches = near && duration(near.time) >= 4 * MAX_PICKED_S;
        const bout = reaches ? nearest(await boutsAround(selection.range.recording, time, BOUT_REACH_S), time) : near;
        if (bout && selection === page.selection) {
          set({ ...selection, range: bout.time, shownAt: undefined, guess: selection.guess ?? bout.label });
        }
      }
    },

    /** Selects the predicted bout before or after the selection, across a gap if need be. */
    async neighbour(direction) {
      const range = page.selection?.range ?? page.catalogue.recordings[0].time;
      const whole = page.catalogue.recordings[range.recording].time;
      const edge = direction > 0 ? range.end_s : range.start_s;
      for (const reach of [2 * MAX_PICKED_S, duration(whole)]) {
        const beyond = { recording: range.recording, start_s: Math.min(edge, edge + direction * reach), end_s: Math.max(edge, edge + direction * reach) };
        const parts = (await boutsAround(range.recording, edge, reach))
          .filter(bout => overlaps(bout.time, beyond))
          .map(({ time, label }) => ({ label, time: { ...time, start_s: Math.max(time.start_s, beyond.start_s), end_s: Math.min(time.end_s, beyond.end_s) } }))
          .filter(bout => duration(bout.time) > 1.1);
        const next = nearest(parts, edge);
        if (next) {
          set({ kind: 'free', range: around(edge, MAX_PICKED_S, next.time), guess: next.label });
          return;
        }
      }
    },
  };
}
