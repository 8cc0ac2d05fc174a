const ELEMENT_NODE = 1;

export function isNamed(element: Element, namespace: string, name: string): boolean {
  return element.namespaceURI === namespace && element.localName === name;
}

/** The elements at a path of direct children, all in one namespace: `children(root, SAML, 'Subject', 'NameID')`. */
export function children(parent: Element | undefined, namespace: string, ...path: string[]): Element[] {
  return path.reduce(
    (level, name) => level.flatMap(childElements).filter((element) => isNamed(element, namespace, name)),
    parent ? [parent] : [],
  );
}

export function child(
  parent: Element | undefined,
  namespace: string,
  ...path: string[]
): Element | undefined {
  return children(parent, namespace, ...path)[0];
}

export function attribute(element: Element | undefined, name: string): string | undefined {
  return element?.getAttributeNode(name)?.value;
}

/** An attribute of type xs:boolean. */
export function isTrue(element: Element | undefined, name: string): boolean {
  return ['true', '1'].includes(attribute(element, name)?.trim() ?? '');
}

/** All of an element's text, so that a comment in the middle cannot cut a value short. */
export function text(element: Element | undefined): string | undefined {
  return element?.textContent.trim() || undefined;
}

export function childElements(parent: Element): Element[] {
  return Array.from<Node>(parent.childNodes).filter(isElement);
}

export function parentOf({ parentNode }: Element): Element | undefined {
  return parentNode && isElement(parentNode) ? parentNode : undefined;
}

function isElement(node: Node): node is Element {
  return node.nodeType === ELEMENT_NODE;
}
