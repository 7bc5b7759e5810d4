// What only React Flow's store knows: where handles are, the nodes' origin, and that the view is being fitted.
import * as reactFlow from '@xyflow/react';
import { useEffect, useLayoutEffect, useRef } from 'react';
import { LENT_HANDLE } from './view.js';

/** @import { FitViewOptions, InternalNode, NodeOrigin } from '@xyflow/react' */
/** @import { Handles } from './records.js' */

/**
 * @template State
 * @typedef {{getState(): State, subscribe(listener: (state: State) => void): () => void}} Store
 */

/**
 * @typedef {object} Stores
 * @property {Store<{nodeOrigin: NodeOrigin, fitViewQueued: boolean, fitViewOptions?: FitViewOptions}>} [optionsStore]
 * @property {Store<{nodeLookup: Map<string, InternalNode>}>} [nodesStore]
 * @property {(options?: FitViewOptions) => unknown} [fitView]
 */

// Version 13 has several stores where 12 has one. Bundlers refuse a plain mention of an export that is missing.
const useStoreApi = Reflect.get(reactFlow, 'useReactFlowStoreApi') ?? Reflect.get(reactFlow, 'useStoreApi');

/** @returns {Stores} empty outside a `ReactFlowProvider` */
export function useStores() {
  try {
    const api = useStoreApi();
    const { fitView } = reactFlow.useReactFlow();
    return { optionsStore: api.optionsStore ?? api, nodesStore: api.nodesStore ?? api, fitView };
  } catch {
    return {};
  }
}

/**
 * @param {Stores['nodesStore']} store
 * @param {string} id
 * @returns {Handles | undefined} nothing until React Flow has measured them
 */
export function handlesIn(store, id) {
  const handles = store ? store.getState().nodeLookup.get(id)?.internals.handleBounds : { source: [], target: [] };
  const own = (/** @type {Handles['source']} */ list) => (list ?? []).filter((handle) => handle.id !== LENT_HANDLE);
  return handles && { source: own(handles.source), target: own(handles.target) };
}

/**
 * React Flow fits the view once nodes are measured, which is before they are placed. Such a fit is made again.
 * @param {Stores} stores
 * @param {boolean} ready
 */
export function useRefit({ optionsStore, fitView }, ready) {
  const state = useRef(/** @type {{ready: boolean, owed?: {options?: FitViewOptions}}} */ ({ ready }));
  useLayoutEffect(() => {
    /** @type {{options?: FitViewOptions} | undefined} */
    let queued;
    /** @param {{fitViewQueued: boolean, fitViewOptions?: FitViewOptions}} options */
    function look({ fitViewQueued, fitViewOptions }) {
      if (queued && !fitViewQueued && !state.current.ready) state.current.owed = queued;
      queued = fitViewQueued ? { options: fitViewOptions } : undefined;
    }
    if (optionsStore) look(optionsStore.getState());
    return optionsStore?.subscribe(look);
  }, [optionsStore]);
  useLayoutEffect(() => {
    state.current.ready = ready;
  }, [ready]);
  useEffect(() => {
    const { owed } = state.current;
    if (!ready || !owed) return;
    state.current.owed = undefined;
    fitView?.(owed.options);
  }, [ready, fitView]);
}
