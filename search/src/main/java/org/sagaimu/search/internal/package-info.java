/** Bayesian optimisation (algorithm 1 of the Saga paper) and its journal. It knows nothing of what it optimises. */
package org.sagaimu.search.internal;
