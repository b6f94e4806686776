/** The baselines that practitioners use: a random forest on handcrafted features, and MiniRocket. */
package org.sagaimu.downstream.internal.classical;
