export const help = `xslt-dap: an XSLT debugger

Usage:
  xslt-dap                                  speak the Debug Adapter Protocol on standard input and output
  xslt-dap run STYLESHEET [XML] [flags]     run one transformation in the terminal; XML may be JSON, or - for standard input
  xslt-dap run SCHEMA.sch XML [flags]       check a document with Schematron
  xslt-dap run TESTS.xspec [flags]          run XSpec tests
  xslt-dap run [XML] [flags] -- PROGRAM …   run a build, and stop in its transformations
  xslt-dap run --replay FILE [XML] [flags]  run a recording again, without the files that it was made from
  xslt-dap run --config FILE [--name NAME]  any of these, from a launch.json, DeltaXML's tasks.json or an Oxygen project
  xslt-dap debug …                          the same as run, with a prompt at each stop; type :help there
  xslt-dap diff A.xsltrec B.xsltrec         how the results of two recordings differ, who wrote that, and which inputs differ
  xslt-dap mcp [--allow-commands] [--allow-writes] [--root FOLDER]  serve coding assistants, by the Model Context Protocol
  xslt-dap --help | --version

Flags of run and debug (* may be repeated):
  --break FILE:LINE       * print the stack and variables at each hit, then go on; 'FILE:LINE if XPATH' has a condition
  --eval XPATH            * print its value at each hit; questions such as ':origin TEXT', :follow and :why need no --break
  --catch FILTER          * also stop at each: assertion that fails, caught error, message, or unmatched element
  --param NAME=VALUE      * set a stylesheet parameter; +NAME=FILE gives it a document
  --catalog FILE          * use an OASIS catalog
  --classpath JAR         * add a jar, or a list as for java -cp, for saxon-java
  --initializer CLASS     * have this class set Saxon up
  --package FILE          * add a package for xsl:use-package
  --env NAME=VALUE        * add a variable to the build's environment
  --schematron-compiler FILE  * compile the schema with this stylesheet, or with several in turn
  --phase NAME              the Schematron phase
  --scenario LABEL          run only the XSpec scenarios with this label
  --show-generated          step through the XSLT that a schema or a test compiles to
  --output FILE             write the result to FILE instead of standard output
  --engine NAME             auto, fastest, saxonjs, saxon-java or compiled
  --dialect NAME            whose answers XSLT 1.0 gives: auto, saxon, xsltproc, xsltc, xalan or dotnet
  --extension-objects FILE  BizTalk's extension XML file
  --saxon-config FILE       Saxon's configuration file
  --xinclude                expand XInclude
  --compile AMOUNT          auto, whole, or partial for only the code that the input needs
  --initial-template NAME   start with this template
  --initial-mode NAME       start in this mode
  --log-level LEVEL         none, log, trace or traceall
  --step-into-xpath         let --break stop inside an expression, on a later line or at FILE:LINE:COLUMN
  --reload                  at a stop of debug, run again when a file is saved, and return to that stop
  --source-stops WHEN       stop for a source element at every rule that takes it, or once
  --json                    with run, print the stops, messages, errors and result as JSON Lines
  --no-debug                run without debugging
  --profile FILE            write a .cpuprofile
  --coverage FILE           write line coverage as lcov
  --record FILE             write all that the run reads and gives to one file, for --replay
  --replay FILE             debug that recording
  --config FILE             take a configuration, task or scenario from there; other flags override it
  --name NAME               which configuration, where there are several

The result goes to standard output; stops, messages and logs go to standard error.
Exit status: 0 done; 1 the stylesheet or its input failed; 2 the call or configuration is wrong; 3 an assertion or a
test has failed, or diff has found a difference. A build gives its own.
Compiled stylesheets are kept in the user's cache folder, or in XSLT_DAP_CACHE.
`;
