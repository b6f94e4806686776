/** Task heads, and fine-tuning a backbone under one. */
package org.sagaimu.downstream.internal.neural;
