// Plays the selection in a loop, or says why it cannot. A clip is fetched whole, which lets it be sought in.

import { element, send } from './common.js';
import { placePlayhead } from './traces.js';

const video = element('clip');
let loaded;
let selected;

/** Shows the part of a recording's clip that a range covers. */
export function showClip(recording, range) {
  element('player').hidden = recording.clip_start_s === null;
  if (recording.clip_start_s === null) {
    selected = undefined;
    video.pause();
    return;
  }
  selected = { offset: recording.clip_start_s, from: range.start_s - recording.clip_start_s, to: range.end_s - recording.clip_start_s };
  if (loaded?.recording !== recording) {
    load(recording);
  }
  play();
}

async function load(recording) {
  const clip = loaded = { recording, fault: 'The clip is loading.' };
  URL.revokeObjectURL(video.src);
  try {
    const blob = await (await send(`clip?recording=${recording.time.recording}`)).blob();
    if (clip === loaded) {
      await new Promise((resolve, reject) => {
        const unplayable = () => reject(new Error('This browser cannot play the clip. Convert it to MP4 with H.264.'));
        video.onloadedmetadata = () => (video.videoWidth > 0 ? resolve() : unplayable());
        video.onerror = unplayable;
        video.src = URL.createObjectURL(blob);
      });
      clip.fault = '';
      video.onerror = () => {
        clip.fault = 'The clip is damaged, and cannot be played.';
        play();
      };
    }
  } catch (error) {
    clip.fault = error.message;
  }
  if (clip === loaded) {
    play();
  }
}

function play() {
  if (!selected) {
    return;
  }
  const length = `${video.duration.toFixed(1)} s`;
  const fault = loaded.fault || (selected.from >= video.duration ? `The clip ends after ${length}, before this stretch.` : '');
  element('clip-note').textContent = fault || (selected.to > video.duration + 0.1 ? `The clip ends after ${length}, within this stretch.` : '');
  video.hidden = fault !== '';
  if (fault) {
    video.pause();
  } else {
    video.currentTime = Math.max(0, selected.from);
    // A browser may refuse to start by itself, and then the controls still work.
    video.play().catch(() => {});
  }
}

function follow() {
  const showing = selected && !video.hidden;
  if (showing && !video.paused && video.currentTime > selected.to) {
    play();
  }
  placePlayhead(showing ? selected.offset + video.currentTime : undefined);
  if (showing && !video.paused) {
    requestAnimationFrame(follow);
  }
}

video.onplay = video.onpause = follow;
video.onseeked = () => video.paused && follow();
video.onended = play;
