/** The baselines that practitioners use: a random forest on hand-made features, and MiniRocket. */
package org.sagaimu.downstream.internal.classical;
