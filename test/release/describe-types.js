// The published types as facts, one to a line, so that an addition leaves the other lines alone:
// each member, parameter and alternative of a union has a line of its own.
import { findPublicTypes } from '../../scripts/public-types.js';

export function describeTypes(folder) {
  const { declarations, lookUp } = findPublicTypes(folder);
  return declarations.flatMap(({ name, publicName, module, statements }) => {
    const describer = new Describer(module, lookUp);
    const facts = statements.flatMap((statement) =>
      describer.declaration(publicName ?? name, statement.declaration ?? statement),
    );
    return facts.map((fact) => `${publicName ? 'api' : 'unexported'} ${fact}`);
  });
}

class Describer {
  constructor(module, lookUp) {
    this.module = module;
    this.lookUp = lookUp;
  }

  textOf({ start, end }) {
    const text = this.module.text.slice(start, end);
    return text
      .replaceAll(/\/\*[^]*?\*\//g, '')
      .replaceAll(/\s+/g, ' ')
      .trim();
  }

  declaration(name, node) {
    if (node.type === 'TSDeclareFunction') return this.signature(name, node);
    if (node.type === 'VariableDeclaration') {
      const [{ id, init }] = node.declarations;
      const choices = id.typeAnnotation?.typeAnnotation.typeAnnotation?.elementTypes;
      if (choices) return choices.map((choice) => `${name} holds ${this.textOf(choice)}`);
      return init ? [`${name} = ${this.textOf(init)}`] : this.typed(name, id.typeAnnotation);
    }
    const generic = name + (node.typeParameters ? this.textOf(node.typeParameters) : '');
    if (node.type === 'TSTypeAliasDeclaration') return this.typed(generic, node);
    return [
      `${generic} is ${node.type === 'ClassDeclaration' ? 'a class' : 'an interface'}`,
      ...(node.superClass ? [`${name} extends ${this.textOf(node.superClass)}`] : []),
      ...this.members(name, node, () => true),
    ];
  }

  /** An interface is listed with what it inherits, so that a member may move between its bases. */
  members(owner, node, isWanted) {
    const own = node.body.body.filter(({ key }) => isWanted(key?.name));
    const isInherited = (name) => isWanted(name) && !own.some(({ key }) => key?.name === name);
    const inherited = (node.extends ?? []).flatMap(({ expression, typeArguments }) => {
      const [narrowed, keys] = typeArguments?.params ?? [];
      const isListed = (name) => this.textOf(keys).includes(`'${name}'`);
      const filter = { Pick: isListed, Omit: (name) => !isListed(name) }[expression.name];
      const base = this.lookUp(this.module, (filter ? narrowed.typeName : expression).name);
      const [statement] = base.statements;
      return new Describer(base.module, this.lookUp).members(
        owner,
        statement.declaration ?? statement,
        (name) => isInherited(name) && (filter?.(name) ?? true),
      );
    });
    return [...inherited, ...own.flatMap((member) => this.member(owner, member))];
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
