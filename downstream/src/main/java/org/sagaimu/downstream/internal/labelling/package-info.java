/** Chooses which windows are worth labelling. */
package org.sagaimu.downstream.internal.labelling;
