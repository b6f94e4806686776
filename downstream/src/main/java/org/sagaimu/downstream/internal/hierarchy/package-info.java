/** A low-level encoder on short windows under a high-level model, as in CHARM and EgoCHARM. */
package org.sagaimu.downstream.internal.hierarchy;
