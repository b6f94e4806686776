// Shows how far the training is, and then its result.

import { create, element } from './common.js';

const HEADINGS = { RUNNING: 'Training; you can go on labelling', DONE: 'The model is trained', FAILED: 'Training failed' };

const percent = share => `${Math.round(100 * share)}%`;
const interval = ({ low, high }) => `${percent(low)} to ${percent(high)}`;

let shown;

export function showTraining(status) {
  // Drawing the same again would take away a selection of text.
  if (JSON.stringify(status) === shown) {
    return;
  }
  shown = JSON.stringify(status);
  const { phase, audit } = status;
  element('training').hidden = phase === 'IDLE';
  element('phase').textContent = HEADINGS[phase] ?? '';
  element('step').textContent = status.share < 0 ? status.text : `${status.text}: ${percent(status.share)}`;
  element('meter').hidden = phase !== 'RUNNING';
  if (status.share < 0) {
    element('meter').removeAttribute('value');
  } else {
    element('meter').value = status.share;
  }
  element('result').hidden = phase !== 'DONE';
  element('score').textContent = audit
    ? `It is right about ${percent(audit.accuracy.estimate)} of the recorded time (95% interval ${interval(audit.accuracy)}), by ${audit.moments} random moments.`
    : 'These scores are of the labelled stretches, and not of the recordings. For that, answer ten or more random moments, and train again.';
  const row = (tag, ...cells) => create('tr', {}, ...cells.map(cell => create(tag, {}, cell)));
  element('shares').replaceChildren(...(audit
    ? [row('th', 'class', 'time', 'interval'), ...Object.entries(audit.shares).map(([name, share]) => row('td', name, percent(share.estimate), interval(share)))]
    : []));
  element('run-warnings').replaceChildren(...status.warnings.map(text => create('li', {}, text)));
  element('details').open = !audit;
  element('summary').textContent = status.summary;
  element('folder').textContent = `in ${status.folder}`;
}
