// The published types as facts, one to a line, so that an addition leaves the other lines alone:
// each member, parameter and alternative of a union has a line of its own.
import { findPublicTypes } from '../../scripts/public-types.js';

export function describeTypes(folder) {
  return findPublicTypes(folder).declarations.flatMap(
    ({ name, publicName, module, statements }) => {
      const textOf = ({ start, end }) =>
        module.text
          .slice(start, end)
          .replaceAll(/\/\*[^]*?\*\//g, '')
          .replaceAll(/\s+/g, ' ')
          .trim();
      const describer = new Describer(textOf);
      const facts = statements.flatMap((statement) =>
        describer.declaration(publicName ?? name, statement.declaration ?? statement),
      );
      return facts.map((fact) => `${publicName ? 'api' : 'unexported'} ${fact}`);
    },
  );
}

class Describer {
  constructor(textOf) {
    this.textOf = textOf;
  }

  declaration(name, node) {
    if (node.type === 'TSDeclareFunction') return this.signature(name, node);
    if (node.type === 'VariableDeclaration') {
      const [{ id, init }] = node.declarations;
      return init ? [`${name} = ${this.textOf(init)}`] : this.typed(name, id.typeAnnotation);
    }
    const generic = name + (node.typeParameters ? this.textOf(node.typeParameters) : '');
    if (node.type === 'TSTypeAliasDeclaration') return this.typed(generic, node);
    const bases = node.extends ?? (node.superClass ? [node.superClass] : []);
    return [
      `${generic} is ${node.type === 'ClassDeclaration' ? 'a class' : 'an interface'}`,
      ...bases.map((base) => `${name} extends ${this.textOf(base)}`),
      ...node.body.body.flatMap((member) => this.member(name, member)),
    ];
  }

  member(owner, member) {
    const { key, kind, optional, readonly } = member;
    if (key?.type === 'PrivateIdentifier' || member.accessibility === 'private') return [];
    if (!key) return [`${owner} has ${this.textOf(member)}`];
    const name = `${owner}.${this.textOf(key)}${optional ? '?' : ''}${member.static ? ' static' : ''}`;
    if (member.type === 'MethodDefinition' || member.type === 'TSMethodSignature') {
      const isAccessor = kind === 'get' || kind === 'set';
      return this.signature(isAccessor ? `${name} ${kind}` : name, member.value ?? member);
    }
    return this.typed(readonly ? name : `${name} writable`, member.typeAnnotation);
  }

  signature(name, { typeParameters, params, returnType }) {
    const generic = name + (typeParameters ? this.textOf(typeParameters) : '');
    const required = params.filter(({ optional, type }) => !optional && type !== 'RestElement');
    return [
      `${generic}() needs ${required.length}`,
      ...params.flatMap((param, at) =>
        this.typed(`${name}() takes ${at + 1}`, param.typeAnnotation),
      ),
      ...(returnType ? this.typed(`${name}() returns`, returnType) : []),
    ];
  }

  typed(name, holder) {
    if (!holder) return [name];
    const type = holder.typeAnnotation;
    return (type.type === 'TSUnionType' ? type.types : [type]).map(
      (each) => `${name}: ${this.textOf(each)}`,
    );
  }
}
