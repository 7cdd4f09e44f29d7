import { byId, setText } from './dom.js';

// A blink spoils five seconds. Only a longer fault is worth a word to someone who is falling asleep.
const POOR_FOR_SECONDS = 30;
const ANSWER_MS = 5000;

let paused = false;
let failedUntil = 0;

export function showRest(state, live) {
  const [summary, detail] = live ? summarise(state) : ['Rest well', ''];
  paused = state.paused;
  setText(byId('summary'), summary);
  setText(byId('summary-detail'), detail);
  setText(byId('pause'), paused ? 'Resume' : 'Pause');
  byId('pause').disabled = !live;
  byId('stop').disabled = !live || !state.alerting;
  if (performance.now() >= failedUntil) setText(byId('control-note'), live ? explainControls(state) : '');
}

// No figure and no warning: worry keeps people awake.
function summarise(state) {
  if (state.signal === null) return ['Waiting for the headband', 'Switch it on when you are ready.'];
  if (state.signal === 'lost') return ['The headband has gone quiet', 'It is picked up again as soon as it returns.'];
  if (state.asleep) return ['Sleep well', 'You seem to be asleep.'];
  if (state.alerting) return ['Time to unwind', 'Let your breath follow the circle.'];
  if (state.poorSeconds >= POOR_FOR_SECONDS) return ['The headband may have slipped', 'Tap Fit if you would like to adjust it.'];
  return ['Settle in', 'There is nothing you need to do.'];
}

function explainControls(state) {
  if (state.paused) return 'Paused. No relaxation starts until you resume.';
  return state.alerting
    ? 'Stop ends this relaxation. Pause also keeps new ones from starting.'
    : 'Pause keeps relaxation from starting.';
}

async function send(path) {
  const done =
    await fetch(path, { method: 'POST', signal: AbortSignal.timeout(ANSWER_MS) }).then(answer => answer.ok, () => false);
  failedUntil = done ? 0 : performance.now() + 2 * ANSWER_MS;
  if (!done) setText(byId('control-note'), 'That did not reach the monitor. Try again.');
}

byId('pause').addEventListener('click', () => send(paused ? '/resume' : '/pause'));
byId('stop').addEventListener('click', () => send('/stop'));
