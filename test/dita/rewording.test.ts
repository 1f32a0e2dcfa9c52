import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { reword } from '../../src/launchers/dita/build/rewording';
import { Project } from '../support/project';

const TOPIC = `<topic id="t"><title>Kettles</title><body>
<p>Fill it. <ph>Twice</ph></p><p>Twice</p><p id="hot">It is hot.</p>
<section id="linked"><p>Pointed at.</p></section><section><title>Care</title></section><!-- Noted -->
</body></topic>`;

/** Gives the preprocessed topic and another that has pulled its first paragraph in, or nothing if the toolkit must run. */
function afterEdit(from: string, to: string, plugins = {}) {
  const project = Project.create({
    'mine/plugin.xml': '<plugin><feature extension="depend.preprocess.post"/></plugin>',
  });
  const topic = project.path('t.dita');
  const stamped = (xml: string) => xml.replace(/<(\w+)/g, `<$1 class="- topic/$1 " xtrf="${pathToFileURL(topic)}"`);
  project.write({
    'temp/t.dita': stamped(TOPIC),
    'temp/other.dita': `${stamped('<body><p>Fill it. </p>')}<p xtrf="file:/other.dita">Fill it. </p><xref href="t.dita#t/linked"/></body>`,
  });
  const toolkit = { command: 'dita', plugins: new Map(Object.keys(plugins).map((id) => [id, project.path('mine')])) };
  const isDone = reword(
    { temp: project.path('temp'), transtype: 'html5' },
    toolkit,
    topic,
    TOPIC,
    TOPIC.replace(from, to),
  );
  const texts = ['t', 'other'].map((name) => project.read(`temp/${name}.dita`).replace(/ (class|xtrf)="[^"]*"/g, ''));
  if (!isDone) expect(texts[0]).toBe(TOPIC);
  return isDone ? texts : undefined;
}

test('new words reach each copy of their text, and no text that only reads alike', () => {
  expect(afterEdit('Fill it.', 'Fill "thé" pot.')).toEqual([
    TOPIC.replace('Fill it.', 'Fill "thé" pot.'),
    '<body><p>Fill "thé" pot. </p><p>Fill it. </p><xref href="t.dita#t/linked"/></body>',
  ]);
});

test.for([
  ['a title', 'Kettles', 'Pots'],
  ["a section's title", 'Care', 'Cleaning'],
  ['a target of conrefs', 'It is hot', 'It is cold'],
  ['a target of a link', 'Pointed at', 'Linked'],
  ['one of two like texts', '<ph>Twice', '<ph>Once'],
  ['markup', 'Fill it.', 'Fill <b>it</b>.'],
  ['an entity', 'Fill it.', 'Fill &it;.'],
  ['the count of lines', 'Fill it.', 'Fill\nit.'],
  ['a text to nothing', 'Fill it.', ''],
  ['an attribute', 'id="hot"', 'id="warm"'],
  ['a comment', 'Noted', 'Seen'],
  ['two texts', 'it. <ph>Twice', 'them. <ph>Once'],
])('an edit of %s is left to the toolkit', ([, from, to]) => expect(afterEdit(from, to)).toBeUndefined());

test('so is any edit where a plug-in takes part in preprocessing', () => {
  expect(afterEdit('Fill it.', 'Fill up.', { 'com.example': true })).toBeUndefined();
});
