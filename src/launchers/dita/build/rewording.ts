// Most saves change only the words of one text in a topic's body. Preprocessing merely copies such a text, so its copies
// can be changed in place. For any other edit, and in any doubt, the toolkit preprocesses in full.

import fs from 'node:fs';
import path from 'node:path';
import { filesUnder, textOf } from '../../../files';
import type { ResultNode } from '../../../questions/whole-run/result-nodes';
import { nodesOfResult } from '../../../questions/whole-run/result-nodes';
import { replaceFile } from '../../../replace-file';
import { isBlank } from '../../../stylesheet/dom';
import { declaredEncoding } from '../../../xml/encoding/decode';
import { normalizeLineEnds } from '../../../xml/lines';
import type { Toolkit } from '../toolkit';
import { toPath } from '../toolkit-files';
import type { ToolkitBuild } from './run-build';
import { isHtml } from './steps';

/** The toolkit takes the text of links, maps and indexes from elements of these types. */
const PULLED = / topic\/(title|desc|dt|dthd|fn|xref|indexterm|data|keyword|term) /;
/** A plug-in with one of these can do anything to a text while the map is preprocessed. */
const EXTENDS_BUILD = /depend\.preprocess|dita\.parser|dita\.xsl\.(conref|map|topicpull)|ant\.import|conductor\.target/;
const BUNDLED = /^org\.(dita|lwdita|oasis-open)\b/;

interface TextNode extends ResultNode {
  /** The attributes of the elements around it, the outermost first. */
  around: Record<string, string>[];
}

/** Changes a preprocessed folder as the toolkit would for this edit of a topic, and tells whether that was certain. */
export function reword(build: ToolkitBuild, toolkit: Toolkit, topic: string, before: string, after: string): boolean {
  const edit = isStandard(build, toolkit) ? editedText(normalizeLineEnds(before), normalizeLineEnds(after)) : undefined;
  if (!edit) return false;
  const files = filesUnder(build.temp).map((file) => ({
    file,
    text: /\.(dita|ditamap|xml)$/.test(file) ? textOf(file) : '',
  }));
  const changed: [file: string, text: string][] = [];
  for (const { file, text } of files.filter((each) => each.text.includes(edit.from))) {
    const copies = textsIn(text).filter(
      ({ value, around }) => value === edit.from && toPath(around.at(-1)?.xtrf ?? '') === topic,
    );
    const isLinked = (id: string): boolean => files.some((each) => each.text.includes(`/${id}"`));
    if (!copies.every((copy) => isOnlyCopied(copy, isLinked))) return false;
    const replaced = copies.reduceRight((all, { start, end }) => all.slice(0, start) + edit.to + all.slice(end), text);
    if (copies.length > 0) changed.push([file, replaced]);
  }
  for (const [file, text] of changed) {
    fs.writeFileSync(`${file}.new`, text);
    replaceFile(`${file}.new`, file);
  }
  return changed.length > 0;
}

function isStandard({ transtype }: ToolkitBuild, { plugins, command }: Toolkit): boolean {
  const extendsBuild = ([id, folder]: [string, string]): boolean =>
    !BUNDLED.test(id) && EXTENDS_BUILD.test(textOf(path.join(folder, 'plugin.xml')));
  return command !== undefined && isHtml(transtype) && ![...plugins].some(extendsBuild);
}

/** The one text that differs, if nothing else does, and no other text of the file is like it. Both have as many lines. */
function editedText(before: string, after: string): { from: string; to: string } | undefined {
  if (!/^utf-8$/i.test(declaredEncoding(before) ?? 'utf-8')) return undefined;
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  const texts = textsIn(before);
  const edited = texts.find(({ start, end }) => start <= same && same <= end);
  if (!edited || texts.some((other) => other !== edited && other.value === edited.value)) return undefined;
  const [from, rest] = [before.slice(edited.start, edited.end), before.slice(edited.end)];
  const to = after.slice(edited.start, after.length - rest.length);
  const isPlain = (text: string): boolean => !isBlank(text) && !/[<>&\ufffd-\uffff]|[^\P{Cc}\n\t]/u.test(text);
  const lines = (text: string): number => text.split('\n').length;
  const standsAlone =
    before[edited.start - 1] === '>' &&
    rest.startsWith('<') &&
    !rest.startsWith('<![') &&
    !before.endsWith(']]>', edited.start);
  return after.endsWith(rest) && standsAlone && isPlain(from) && isPlain(to) && lines(from) === lines(to)
    ? { from, to }
    : undefined;
}

/** An element with an id of its own can be the target of a conref, whose copy need not name this topic. */
function isOnlyCopied({ around }: TextNode, isLinked: (id: string) => boolean): boolean {
  const body = around.findLastIndex((element) => element.class?.includes(' topic/body '));
  const isPulled = (element: Record<string, string>): boolean =>
    PULLED.test(element.class ?? '') || (element.id !== undefined && isLinked(element.id));
  return body >= 0 && around.at(-1)?.id === undefined && !around.slice(body).some(isPulled);
}

function textsIn(xml: string): TextNode[] {
  const open: Record<string, string>[] = [];
  return nodesOfResult({ text: xml, method: 'xml' }).flatMap((node) => {
    if (node.kind === 'element') open.push({});
    else if (node.kind === 'end') open.pop();
    else if (node.kind === 'attribute') Object.assign(open.at(-1) ?? {}, { [node.name]: node.value });
    return node.kind === 'text' ? { ...node, around: [...open] } : [];
  });
}
