/** The closed-form head, and the pseudo-labels that any classifier can learn from. */
package org.sagaimu.downstream.internal.ridge;
