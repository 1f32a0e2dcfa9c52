// The one source of launch attributes: validation, the extension's schema and the manual's tables all derive from it.
import { type AttributeTable, group } from './attribute-group';
import { extensionObjects, parameterValue } from './compound-types';
import type { DitaOtConfig, ExceptionFilter, LaunchConfig } from './config';
import { classpathEntry, folder, inputFile, outputFile } from './path-types';
import { buildProperty, choice, className, commandLine, flag, listOf, mapOf, oneOrListOf, text } from './value-types';

export const ditaOtAttributes: AttributeTable<DitaOtConfig> = {
  home: {
    type: folder,
    description: "The toolkit's folder.",
    defaultInWords: '`DITA_HOME`, then `dita` on the path',
  },
  input: { type: inputFile, description: 'The map to publish.' },
  project: {
    type: inputFile,
    description:
      'A project file in XML, JSON or YAML, in place of `input` and `transtype`. It needs DITA-OT 3.5 or later.',
  },
  deliverable: {
    type: text,
    description: 'The id of the deliverable in `project`.',
    defaultInWords: "the project's only one",
  },
  transtype: {
    type: { ...text, schema: { type: 'string', examples: ['html5', 'xhtml', 'pdf'] } },
    description: 'The output format, such as `html5`, `xhtml` or `pdf`.',
    defaultInWords: 'chosen for the toolkit',
  },
  filter: { type: inputFile, description: 'A DITAVAL file.' },
  properties: {
    type: mapOf(buildProperty),
    description: 'Further build properties, such as `{"args.draft": "yes"}`.',
    default: {},
  },
  temp: { type: folder, description: 'A temp folder kept from an earlier build, to use instead of preprocessing.' },
  reuse: { type: flag, description: '`false` preprocesses again, even if no input has changed.', default: true },
};

export const DIALECT_CHOICES: LaunchConfig['dialect'][] = ['auto', 'saxon', 'xsltproc', 'xsltc', 'xalan', 'dotnet'];

export const launchAttributes: AttributeTable<Omit<LaunchConfig, 'isOwnRecording'>> = {
  stylesheet: {
    type: inputFile,
    description: 'The main stylesheet module, a Schematron schema or an XSpec file.',
    defaultInWords: 'required, unless `ditaOt`, `command` or `replay` supplies it',
  },
  xml: {
    type: inputFile,
    description:
      'The source document, in XML or JSON. Without it, `initialTemplate` or `xsl:initial-template` starts the run. ' +
      'With `ditaOt`, the topic as its author wrote it, or the name of a copy that the map makes of it. ' +
      'With `command` or `replay`, the one source to stop for.',
  },
  engine: {
    type: choice(['auto', 'fastest', 'saxonjs', 'saxon-java', 'compiled'], { saxon: 'auto', saxonnet: 'auto' }),
    description:
      '`saxonjs`, `saxon-java`, or `compiled`, which is SaxonJS with the dialect `dotnet`. `auto` takes `saxon-java` ' +
      'for a `classpath`, `packages`, `initializers`, a `saxonConfig`, a `ditaOt` that ships a supported Saxon, or a ' +
      'valid stylesheet that SaxonJS refuses; else SaxonJS. `fastest` also takes Java where that saves seconds. Both go ' +
      'back to SaxonJS where Java cannot be used. `saxon` and `saxonnet` mean `auto`.',
    default: 'auto',
  },
  dialect: {
    type: choice(DIALECT_CHOICES),
    description:
      'Whose answers an XSLT 1.0 stylesheet gives: those of `xsltproc` (also lxml and PHP), `xsltc` (the JDK), `xalan`, ' +
      "`dotnet` (also BizTalk), or the engine's own with `saxon`. `auto` goes by the extensions that the stylesheet " +
      'uses, and under `command` by the processor of the build.',
    default: 'auto',
  },
  extensionObjects: {
    type: extensionObjects,
    description:
      "The .NET classes that a map calls: BizTalk's extension XML file, or " +
      '`{"NAMESPACE": {"assembly": "Shop.dll", "class": "Shop.Helper"}}`.',
  },
  xinclude: { type: flag, description: 'Expand XInclude in the source and in loaded documents.', default: false },
  compile: {
    type: choice(['auto', 'whole', 'partial']),
    description:
      'How much `saxonjs` compiles for debugging. `partial` compiles the code that the input needs, and more if the run ' +
      'reaches it; `whole` compiles all at the start. `auto` is `partial` for a large stylesheet.',
    default: 'auto',
  },
  stopOnEntry: { type: flag, description: 'Stop before the first instruction.', default: false },
  stepIntoXPath: {
    type: flag,
    description: 'Step in enters expressions, and a breakpoint on a later line of an expression stops there.',
    default: false,
  },
  reload: {
    type: flag,
    description:
      'When a module or the source is saved at a stop, run again and return to that stop. It does not go with `command`.',
    default: false,
  },
  sourceStops: {
    type: choice(['every', 'once']),
    description:
      'A breakpoint on a source element stops at `every` rule or loop that takes it, or `once`, at the rule that renders it.',
    default: 'every',
  },
  catch: {
    type: oneOrListOf(choice<ExceptionFilter>(['uncaught', 'caught', 'message', 'unmatched', 'assertion'])),
    description: 'Exception filters to turn on, beside those that the editor sets.',
    default: [],
  },
  phase: {
    type: text,
    description: 'The phase of a Schematron schema.',
    defaultInWords: "the schema's `defaultPhase`, or all patterns",
  },
  schematronCompiler: {
    type: oneOrListOf(inputFile),
    description: 'The stylesheet that compiles a Schematron schema, or a list of them to apply in turn.',
    defaultInWords: "SchXslt2; under XSpec, XSpec's own",
  },
  scenario: {
    type: text,
    description: 'Run only the XSpec scenarios with this label. The labels of the scenarios around one may come first.',
  },
  showGenerated: {
    type: flag,
    description: 'Step through the XSLT that a schema or an XSpec file compiles to, and show its frames and variables.',
    default: false,
  },
  debug: { type: flag, description: '`false` runs the stylesheet without debugging, so nothing stops.', default: true },
  logLevel: {
    type: choice(['none', 'log', 'trace', 'traceall']),
    description:
      '`none` shows errors and `xsl:message`; `log` adds the engine, files and warnings; `trace` adds stops and ' +
      'XPath requests; `traceall` adds every variable as it is bound. Any letter case.',
    default: 'log',
  },
  params: {
    type: mapOf(parameterValue),
    description:
      'Stylesheet parameters, static ones too, by name or `Q{uri}name`. A string is untyped; a number or boolean ' +
      'keeps its type; `{"xpath": "1 to 3"}` is evaluated; `{"file": "codes.xml"}` is a document.',
    default: {},
  },
  output: {
    type: outputFile,
    description: 'File for the result, replaced only when the run succeeds. Without it the editor shows the result.',
  },
  initialTemplate: { type: text, description: 'The template to start with, by name or `Q{uri}name`.' },
  initialMode: { type: text, description: 'The mode to start in, by name or `Q{uri}name`.' },
  catalogs: {
    type: listOf(inputFile),
    description: "OASIS catalogs, XML or text. `XML_CATALOG_FILES`, or else the system's catalog, follows them.",
    default: [],
  },
  cwd: {
    type: folder,
    description: 'Base of relative paths, and of `xsl:result-document` when there is no `output`.',
    defaultInWords: "the adapter's; in VS Code, the workspace folder",
  },
  ditaOt: {
    type: group(ditaOtAttributes, 'It is ignored. A build property belongs in "ditaOt.properties".'),
    description: "Debug a topic as DITA-OT builds it, with the toolkit's preprocessing, parameters and catalogs.",
  },
  command: {
    type: commandLine,
    description:
      'A build to run in `cwd`, as a program and its arguments: `["mvn", "verify"]`. The debugger stops in the ' +
      'transformations that it runs, on Java, with xsltproc, in Python or on Node.',
  },
  env: { type: mapOf(buildProperty), description: 'Variables to add to the environment of `command`.', default: {} },
  classpath: {
    type: listOf(classpathEntry),
    description:
      'Jars for `saxon-java`: Saxon, and extension functions that `ServiceLoader` finds as ' +
      '`ExtensionFunctionDefinition`. Stylesheets and catalogs in them are found too.',
    default: [],
  },
  initializers: {
    type: listOf(className),
    description: 'Classes on the `classpath` that set Saxon up, as with its `-init`. They need `saxon-java`.',
    default: [],
  },
  saxonConfig: {
    type: inputFile,
    description: "Saxon's configuration file, as with its `-config`. It needs `saxon-java`.",
  },
  packages: {
    type: listOf(inputFile),
    description: "The source files of the packages for `xsl:use-package`, as Saxon's `-lib`. They need `saxon-java`.",
    default: [],
  },
  profile: { type: outputFile, description: 'File for a `.cpuprofile` of the run: time per template and function.' },
  coverage: { type: outputFile, description: 'File for the lines that ran, in lcov format.' },
  record: {
    type: outputFile,
    description:
      'File for a recording, by convention `NAME.xsltrec`: all that the transformations read and give, also if they fail. ' +
      'With `command`, `xml` narrows which.',
  },
  replay: {
    type: inputFile,
    description: 'A recording to debug, in place of `stylesheet` and `command`. It needs none of the recorded files.',
  },
};
