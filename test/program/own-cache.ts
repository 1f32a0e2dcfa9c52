import { debug, type Files, Project, type Setup } from '../support/dap-client';

/** A project whose launches share a cache of their own, and compile partial builds. Each has a new adapter. */
export function projectWithCache(files: Files) {
  const project = Project.create(files);
  return launchesOf(project, { XSLT_DAP_CACHE: project.path('cache') });
}

/** The same for warm adapters. The cache knows a stylesheet by its path, so in a new folder it starts from nothing. */
export function unseenProject(files: Files) {
  const project = Project.create();
  project.write(files);
  return launchesOf(project);
}

function launchesOf(project: Project, env?: Setup['env']) {
  const start = (setup: Setup = {}) =>
    debug(project, {
      ...setup,
      env,
      launch: { engine: 'saxonjs', compile: 'partial', ...setup.launch },
    });
  const run = async (launch: Setup['launch'] = {}) => (await start({ launch, filters: [] })).finish();
  const edit = (name: string, from: string, to: string) => {
    if (!project.read(name).includes(from)) throw new Error(`${name} has no ${from}`);
    project.write({ [name]: project.read(name).replace(from, to) });
  };
  return { project, start, run, edit };
}
