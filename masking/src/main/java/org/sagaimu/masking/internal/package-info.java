/** Saga's four levels of masks, and the key points and main period that two of them follow (the paper's section IV). */
package org.sagaimu.masking.internal;
