import { nearMiss } from '../../../launch/attribute-group';
import { tokensOf } from '../../../stylesheet/dom';
import type { Reason } from '../../../transformation/source-map';
import { branchesAround, exclusionInMap, isInBuiltMap } from './filters';
import type { MapNode } from './map-tree';
import { pathTo } from './map-tree';
import { attributeText, shownTextOf } from './markup';
import type { Publication } from './publication';

const RIVALS_NAMED = 4;

/** What a key means in one scope. */
export interface KeyLookup {
  /** The definitions that the build has, in the order in which DITA ranks them. */
  definitions: MapNode[];
  /** Why there are none. */
  reasons: Reason[];
}

/** The key spaces of a publication. A scope is the node that has `keyscope`, and the root scope is undefined. */
export class Keys {
  private readonly definers: MapNode[];

  constructor(private readonly publication: Publication) {
    this.definers = publication.map.nodes
      .filter(({ element }) => element.hasAttribute('keys'))
      .sort((a, b) => a.mapRank - b.mapRank);
  }

  /** `from` is the node of the map that a reference counts as standing in. */
  lookUp(key: string, from: MapNode | undefined): KeyLookup {
    const written = this.visible(key, scopeOf(from));
    const definitions = written.filter((node) => isInBuiltMap(node, this.publication));
    return { definitions, reasons: definitions.length > 0 ? [] : this.whyUndefined(key, from, written) };
  }

  /** Says that `winner` defines a key, and why each other definition loses. */
  rank(key: string, winner: MapNode, from: MapNode | undefined): Reason[] {
    const { publication } = this;
    const written = this.visible(key, scopeOf(from));
    const rivals = written
      .filter((node) => node.element !== winner.element)
      .map((node) => {
        if (!isInBuiltMap(node, publication)) return this.whyAbsent(key, node);
        return [publication.at(node.element, `defines it too, but ${whyLoses(node, winner, written)}`)];
      });
    const more = rivals.length > RIVALS_NAMED ? [{ text: `So do ${rivals.length - RIVALS_NAMED} more` }] : [];
    const wins = publication.at(winner.element, `defines the key "${key}"${rivals.length > 0 ? ', and wins' : ''}`);
    return [wins, ...rivals.slice(0, RIVALS_NAMED).flat(), ...more];
  }

  /** The definition with the address that one stands for, which can be that of another key, and the way there. */
  through(definition: MapNode, passed: MapNode[] = []): { last: MapNode; reasons: Reason[] } {
    const key = attributeText(definition.element, 'keyref');
    const [next] = key ? this.lookUp(key, definition).definitions : [];
    if (!next || passed.includes(next)) return { last: definition, reasons: [] };
    const { last, reasons } = this.through(next, [...passed, definition]);
    return { last, reasons: [this.publication.at(next.element, `defines "${key}", which that refers to`), ...reasons] };
  }

  /** An outer scope's definitions come first. Then come the scope's own, and those of inner scopes under their qualified names. */
  private visible(key: string, scope: MapNode | undefined): MapNode[] {
    const outer = scope ? this.visible(key, scopeOf(scope.parent)) : [];
    const own = this.definers.filter((node) => namesOf(node, scope).includes(key));
    const isOwn = (node: MapNode): number => Number(scopeOf(node) === scope);
    return [...new Set([...outer, ...own.sort((a, b) => isOwn(b) - isOwn(a))])];
  }

  private whyUndefined(key: string, from: MapNode | undefined, written: MapNode[]): Reason[] {
    const { publication } = this;
    if (written.length > 0) return written.slice(0, RIVALS_NAMED).flatMap((node) => this.whyAbsent(key, node));
    if (publication.map.nodes.length === 0) return [{ text: 'The build has no map, and so no keys' }];
    const stray = publication
      .built(publication.builtMap?.preprocessed)
      ?.getElementsByTagName('*')
      .find((each) => tokensOf(each.getAttribute('keys')).includes(key));
    const strayOrigin = stray && publication.originOf(stray);
    if (strayOrigin && !this.definers.some(({ element }) => element === strayOrigin))
      return [
        publication.at(
          strayOrigin,
          `defines the key "${key}", but comes into the map by a way that cannot be followed`,
        ),
      ];

    const scopes = [
      ...(from
        ? pathTo(from)
            .filter((node) => scopeOf(node) === node)
            .reverse()
        : []),
      undefined,
    ];
    const named = this.definers.flatMap((node) =>
      scopes.flatMap((scope) => namesOf(node, scope)).map((name) => ({ name, node })),
    );
    const elsewhere = named.filter(
      ({ name, node }) =>
        (name.endsWith(`.${key}`) || tokensOf(node.element.getAttribute('keys')).includes(key.replace(/^.*\./, ''))) &&
        isInBuiltMap(node, publication),
    );
    if (elsewhere.length > 0) {
      const shortest = [...new Map(elsewhere.toReversed().map((each) => [each.node, each])).values()].reverse();
      return shortest
        .slice(0, RIVALS_NAMED)
        .map(({ name, node }) =>
          publication.at(node.element, `defines it in another key scope. From here its name is "${name}"`),
        );
    }
    const meant = nearMiss(
      key,
      named.map(({ name }) => name),
    );
    const near = named.find(({ name }) => name === meant);
    return [
      { text: `No map defines the key "${key}"` },
      ...(near ? [publication.at(near.node.element, `defines a near one, "${meant}"`)] : []),
    ];
  }

  private whyAbsent(key: string, node: MapNode): Reason[] {
    const exclusion = exclusionInMap(node, this.publication);
    const fate = exclusion.length > 0 ? 'is filtered out' : 'is not in the map that the toolkit has built';
    return [this.publication.at(node.element, `defines the key "${key}", but ${fate}`), ...exclusion];
  }
}

function scopeOf(node: MapNode | undefined): MapNode | undefined {
  const scope = node && pathTo(node).findLast(({ element }) => attributeText(element, 'keyscope'));
  // A `mapref` and the root of its map make one scope, with the names of both.
  return scope && !scope.element.parentElement && attributeText(scope.parent?.element, 'keyscope')
    ? scope.parent
    : scope;
}

/** The names that a definition has in a scope that is around it. */
function namesOf(node: MapNode, within: MapNode | undefined): string[] {
  let names = tokensOf(node.element.getAttribute('keys'));
  for (let scope = scopeOf(node); scope !== within; scope = scopeOf(scope.parent)) {
    if (!scope) return [];
    const inner = names;
    names = scopeNames(scope).flatMap((prefix) => inner.map((name) => `${prefix}.${name}`));
  }
  return names;
}

/** A branch filter can rename the scopes in its branch. */
function scopeNames(scope: MapNode): string[] {
  const submap = scope.children.filter(({ element }) => !element.parentElement);
  const own = [scope, ...submap].flatMap(({ element }) => tokensOf(element.getAttribute('keyscope')));
  const renamed = branchesAround(scope).flatMap((branch) => {
    const [prefix, suffix] = ['dvrKeyscopePrefix', 'dvrKeyscopeSuffix'].map((name) =>
      shownTextOf(branch.getElementsByTagName(name)[0]),
    );
    return own.map((name) => `${prefix}${name}${suffix}`);
  });
  return renamed.length > 0 ? renamed : own;
}

function whyLoses(loser: MapNode, winner: MapNode, ranked: MapNode[]): string {
  if (ranked.indexOf(loser) < ranked.indexOf(winner))
    return 'this toolkit has taken the other, though DITA ranks this one higher';
  if (scopeOf(loser) !== scopeOf(winner)) return 'loses, as a definition in an outer key scope outranks it';
  if (loser.mapRank === winner.mapRank) return 'loses, as the first definition counts';
  const isInside = pathTo(loser).some(({ mapRank }) => mapRank === winner.mapRank);
  return isInside ? 'loses, as a map outranks the submaps that it includes' : 'loses, as its map is included later';
}
