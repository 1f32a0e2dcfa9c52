import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { unresolvedReferenceWarning } from '../../src/launchers/dita';
import { authorPlace } from '../../src/launchers/dita/author-place';
import { fileToUri, XmlLoader } from '../../src/xml';
import { Project } from '../support/project';

const newLoader = () => new XmlLoader();

describe('authorPlace', () => {
  const name = 'über topics/a.dita';
  const topic = `<!DOCTYPE task PUBLIC "-//OASIS//DTD DITA Task//EN" "task.dtd" [<!ENTITY more SYSTEM "more.ent">]>
<task id="t">
  <!-- <step> -->
  <step audience="filtered"/>
  <step id="wide"
        importance="optional">
  </step>
  &more;
</task>`;
  const create = () =>
    Project.create({ [name]: topic, 'über topics/more.ent': '\n<step id="shared"/>', 'a.md': '# A' });

  test('leads to the start of the tag, from the formats of old and new toolkits', () => {
    const project = create();
    const file = project.path(name);
    const place = { file, line: project.lineOf(name, 'id="wide"'), column: 3 };
    const javaUri = pathToFileURL(file).href.replace('file:///', 'file:/');
    expect(authorPlace(file, 'step:2', newLoader())).toEqual(place);
    expect(authorPlace(javaUri, `step:2;${project.lineOf(name, 'importance')}:31`, newLoader())).toEqual(place);
  });

  test('follows an element into the entity that holds it', () => {
    const project = create();
    const entity = 'über topics/more.ent';
    const place = { file: project.path(entity), line: project.lineOf(entity, 'shared'), column: 1 };
    expect(authorPlace(project.path(name), 'step:3', newLoader())).toEqual(place);
  });

  test('takes the recorded line in a file that is not XML', () => {
    const file = create().path('a.md');
    expect(authorPlace(file, 'p:1;7:3', newLoader())).toEqual({ file, line: 7, column: 1 });
    expect(authorPlace(file, 'p:1;-1:-1', newLoader())).toBeUndefined();
  });

  test('gives no place rather than a wrong one', () => {
    const project = create();
    expect(authorPlace(project.path(name), 'step:9;4:3', newLoader())).toBeUndefined();
    expect(authorPlace(project.path(name), 'nonsense', newLoader())).toBeUndefined();
    expect(authorPlace(project.path('gone.dita'), 'step:1;4:3', newLoader())).toBeUndefined();
    expect(authorPlace('urn:cms:topic', 'step:1;4:3', newLoader())).toBeUndefined();
  });
});

describe('unresolvedReferenceWarning', () => {
  const warningFor = (name, text) =>
    unresolvedReferenceWarning(fileToUri(Project.create({ [name]: text }).path(name)), newLoader(), [], {});

  test('counts the references of a raw topic and points at the first', () => {
    const project = Project.copyOf('samples', 'dita-guide');
    const file = project.path('topics/descale.dita');
    const warning = unresolvedReferenceWarning(fileToUri(file), newLoader(), [], {});
    expect(warning?.message).toMatch(/1 unresolved keyref and 1 unresolved conref.*ditaOt/);
    expect(warning?.place).toMatchObject({ file, line: project.lineOf(file, 'keyref') });
  });

  test('knows DITA by its doctype, also in UTF-16', () => {
    const text =
      '\ufeff<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "t.dtd"><topic><p conkeyref="a/b"/></topic>';
    expect(warningFor('a.xml', Buffer.from(text, 'utf16le'))?.message).toContain('1 unresolved conkeyref');
  });

  test.each([
    ['a topic without references', 'a.dita', '<topic><!-- conref="x" --><p>keyref="y"</p></topic>'],
    ['a preprocessed topic, which keeps its keyrefs', 'a.dita', '<?workdir /t?><topic><ph keyref="k">K</ph></topic>'],
    ['another vocabulary', 'a.xml', '<schema><field keyref="k"/></schema>'],
    ['a broken topic, which the run reports', 'a.dita', '<topic conref="x">'],
  ])('says nothing of %s', (_, name, text) => {
    expect(warningFor(name, text)).toBeUndefined();
  });
});
