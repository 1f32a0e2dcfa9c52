import type { Binding } from '../../instrument/probe-table';
import { unlessProblem } from '../../problem';
import type { StackFrame } from '../../transformation/inspection/frame';
import { expandName, FN, localNameOf } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';
import { functionCalledBy, nameBoundAt, probesInside, takenBranch } from './bodies';
import type { Evaluator, Setting } from './evaluator';
import type { Finding } from './finding';
import { FirstEmpty } from './first-empty';
import type { Part } from './parts';
import { allParts, inFirstRound, lastOf, partsOf } from './parts';
import type { Supply } from './supply';
import { expressionsAsWritten, globalNamed, isParamOfFrame, supplyOf } from './supply';
import { whyEmpty } from './why-empty';
import { brief, nearest } from './words';

/** How many declarations a value is followed through. */
const MOST_HOPS = 8;

/** Where a variable that is empty or false is declared, and why it has that value there. It starts with a space. */
export async function causeOfVariable({ node, own }: Part, evaluator: Evaluator): Promise<string> {
  if (node.kind !== 'variable' || own.clauses.some((clause) => 'name' in clause && clause.name === node.name))
    return '';
  const { frame, log } = evaluator.context;
  const name = expandName(node.name, frame.context.namespaces);
  const follow = async (cause: () => Promise<string | undefined>): Promise<string> => {
    const found = evaluator.setting.hops < MOST_HOPS && (await cause().catch(unlessProblem));
    return found ? ` ${found}` : '';
  };
  const given = evaluator.setting.causes?.[name];
  if (given) return follow(given);
  const binding = frame.locals().get(name)?.binding;
  const place = (binding ?? globalNamed(name, frame))?.place;
  if (!place) return '';
  const cause = await follow(async () => {
    const supply = await supplyOf(name, frame);
    if (!binding) return mistypedParam(name, frame) ?? (supply && inSupply(supply, evaluator));
    if (supply || !isParamOfFrame(binding, frame)) return supply && inSupply(supply, evaluator);
    return frame.declaration.kind === 'function' ? ofArgument(binding, evaluator) : whyNotPassed(binding, evaluator);
  });
  return ` It is declared at ${log.where(place)}.${cause}`;
}

/** For a call of one of the stylesheet's functions that is empty or false. `whyOperand` explains an argument. */
export async function causeInFunction(
  part: Part,
  whyOperand: (operand: Part[]) => Promise<Finding | undefined>,
  evaluator: Evaluator,
): Promise<string | undefined> {
  const { frame } = evaluator.context;
  const called = evaluator.setting.hops < MOST_HOPS && functionCalledBy(part, evaluator);
  if (!called) return undefined;
  const { entry, params } = called;
  const setting: Setting = { given: {}, causes: {}, hops: evaluator.setting.hops + 1 };
  for (const [index, operand] of part.operands.entries()) {
    const { name: param } = params[index] as Binding;
    const value = inFirstRound(lastOf(operand).value);
    if (!(await evaluator.rounds(value.clauses))) return undefined;
    setting.given[param] = await evaluator.reference(value);
    setting.causes = { ...setting.causes, [param]: async () => (await whyOperand(operand))?.reason };
  }
  return inBody(entry, evaluator.elsewhere(frame.at(entry), setting)).catch(unlessProblem);
}

async function inSupply(
  { place, isPassed, select, body, frame, focus }: Supply,
  outer: Evaluator,
): Promise<string | undefined> {
  const evaluator = outer.elsewhere(frame, { focus });
  const cause =
    select !== undefined
      ? await inExpression(select, evaluator)
      : body !== undefined && (await inBody(body, evaluator));
  const passed = `It is passed${select === undefined ? '' : ` ${brief(select)}`} at ${outer.context.log.where(place)}.`;
  return [isPassed && passed, cause].filter(Boolean).join(' ');
}

/** For a global parameter: that the run was given it, or one with a name like it. */
function mistypedParam(name: string, frame: StackFrame): string | undefined {
  const { invocation, table } = frame.pause;
  if (globalNamed(name, frame)?.kind !== 'param') return undefined;
  if (invocation.params.includes(name)) return 'The run was started with that value.';
  const unknown = invocation.params.filter((each) => !table.declarations.some((global) => global.name === each));
  const near = nearest(localNameOf(name), unknown, localNameOf);
  return (
    near && `It has its default. The run was given ${near.replace('Q{}', '')}, which is no parameter of the stylesheet.`
  );
}

async function whyNotPassed({ name, label, isTunnel }: Binding, evaluator: Evaluator): Promise<string | undefined> {
  const { frame, log } = evaluator.context;
  const caller = await frame.caller();
  if (!caller) return undefined;
  const { passed = [], element, place } = caller.probe;
  const absent = `${element} at ${log.where(place)} does not pass it, so it has its default.`;
  if (!isTunnel && (await frame.tunnelParameters()).has(name))
    return `${absent} There is a tunnel parameter $${label}, but this one lacks tunnel="yes".`;
  if (isTunnel && passed.some((each) => each.name === name)) return `${absent} Its xsl:with-param lacks tunnel="yes".`;
  const declared = frame.locals();
  const near = nearest(
    localNameOf(name),
    passed.filter((each) => !declared.has(each.name)),
    (each) => localNameOf(each.name),
  );
  return near
    ? `${absent} It passes $${localNameOf(near.name)} at ${log.where(near.place)}, which this template lacks.`
    : absent;
}

/** Only where the calling instruction has one call of the function, as it is not known which of several this is. */
async function ofArgument(binding: Binding, evaluator: Evaluator): Promise<string | undefined> {
  const { frame, log } = evaluator.context;
  const { name, entry = -1, arity } = frame.declaration;
  const { probes, scopes } = frame.pause.table;
  const caller = await frame.caller();
  if (!caller) return undefined;
  const calls = expressionsAsWritten(caller.probe).flatMap((source) => {
    const tree = parseXPath(source);
    const isCall = ({ node, operands }: Part): boolean =>
      node.kind === 'call' &&
      operands.length === arity &&
      expandName(node.name, caller.context.namespaces, FN) === name;
    return (tree ? allParts(partsOf(source, tree)) : []).filter(isCall).map((call) => ({ source, call }));
  });
  const [only, other] = calls;
  const argument = only?.call.operands[scopes[probes[entry]?.scope ?? -1]?.bindings.indexOf(binding) ?? -1];
  if (!only || other || !argument) return undefined;
  const finding = await new FirstEmpty(only.source, evaluator.elsewhere(caller)).in(argument);
  return `It is passed ${brief(lastOf(argument).value.text)} at ${log.where(caller.place)}. ${finding?.reason ?? ''}`.trim();
}

/** Nothing unless the expression is empty or false when it is evaluated now. */
async function inExpression(text: string, evaluator: Evaluator): Promise<string | undefined> {
  const lifted = { text, clauses: [] };
  const isAlike = (await evaluator.outcome(lifted)).count === 0 || (await evaluator.isFalse(lifted));
  return (isAlike && (await whyEmpty(text, evaluator)).join(' ')) || undefined;
}

/** Goes through a body as the run would, to the first instruction that gives nothing or false for a reason. */
async function inBody(parent: number, outer: Evaluator): Promise<string | undefined> {
  const { frame, log } = outer.context;
  let evaluator = outer;
  let skipped: string | undefined;
  for (const [id, probe] of probesInside(parent, 'instruction', outer)) {
    const { element, place } = probe;
    const [text] = expressionsAsWritten(probe);
    const at = `${element} at ${log.where(place)}`;
    const holds = (test: string): Promise<boolean> => evaluator.isEverTrue({ text: test, clauses: [] });
    if (element === 'xsl:variable') {
      const name = nameBoundAt(probe, evaluator);
      // A variable with content cannot be computed outside the run.
      if (text === undefined || name === undefined) return undefined;
      const [before, { given, causes }] = [evaluator, evaluator.setting];
      const cause = async (): Promise<string> =>
        `It is declared at ${log.where(place)}. ${(await inExpression(text, before)) ?? ''}`.trim();
      const value = await before.reference({ text, clauses: [] });
      evaluator = before.elsewhere(frame, {
        ...before.setting,
        given: { ...given, [name]: value },
        causes: { ...causes, [name]: cause },
      });
    } else if (element === 'xsl:if' && text !== undefined) {
      const found = (await holds(text)) ? await inBody(id, evaluator) : undefined;
      if (found) return found;
      if (!(await holds(text)))
        skipped ??= `The test of ${at} fails. ${(await inExpression(text, evaluator)) ?? ''}`.trim();
    } else if (element === 'xsl:choose') {
      const taken = await takenBranch(id, evaluator);
      const found = taken && (await inBody(taken[0], evaluator));
      if (taken) return `It takes ${taken[1].element} at ${log.where(taken[1].place)}. ${found ?? ''}`.trim();
      skipped ??= `No branch of ${at} is taken.`;
    } else if (
      text !== undefined &&
      /^xsl:(sequence|copy-of|for-each|for-each-group|iterate|apply-templates)$/.test(element)
    ) {
      const select = probe.call?.select === 'child::node()' ? 'node()' : text;
      const found = await inExpression(select, evaluator);
      if (found) return `${at} selects ${brief(select)}. ${found}`;
    }
  }
  return skipped;
}
