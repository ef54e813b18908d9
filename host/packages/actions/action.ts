/** The actions of one package. */
export interface ActionSet {
  list: readonly never[];
}
