import { expect, test } from 'vitest';
import type { Moment, Steering } from '../../src/engine/engine';
import { Gate } from '../../src/engine/saxonjs/gate';
import { createSharedState, readTrail, writeSteering } from '../../src/engine/saxonjs/shared-state';
import { GATE_CASES, transcriptOf } from './vectors';

function textOf(moment: Moment | undefined): string {
  return moment ? [moment.probe, moment.depth, moment.tick, moment.offset].join() : '';
}

function steeringOf(fields: string[]): Steering {
  const { probes, ...others } = Object.fromEntries(fields.map((field) => field.split('=')));
  const { everywhere, maxDepth, trailDepth, ...at } = Object.fromEntries(
    Object.entries<string>(others).map(([name, value]) => [name, JSON.parse(value)]),
  );
  return { probes: JSON.parse(`[${probes}]`), everywhere, maxDepth, trailDepth, at: at as Moment };
}

test.for(GATE_CASES)('$name', ({ commands, transcript }) => {
  const flags = Uint8Array.from(commands[0].split(' ').slice(1), Number);
  const shared = createSharedState(flags.length);
  const gate = new Gate(shared, flags);
  const answerTo = ([command, ...words]: string[]): string => {
    if (command === 'pass') return textOf(gate.pass(Number(words[0]), Number(words[1])));
    if (command === 'message') return textOf(gate.messages.pop());
    if (command === 'delegation') return String(gate.takeDelegation());
    if (command === 'strands') return gate.takeNewStrands().join(' ');
    if (command === 'trail') return readTrail(shared).map(textOf).join(' ');
    if (command === 'steer') writeSteering(shared, steeringOf(words));
    if (command.endsWith('mute')) gate.isMuted = command === 'mute';
    return '';
  };
  const answers = commands.map((command) => answerTo(command.split(' ')));
  expect(transcriptOf(commands, answers)).toEqual(transcript);
});
