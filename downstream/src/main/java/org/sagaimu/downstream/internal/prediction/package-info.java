/** Turns recordings and live input into timelines. */
package org.sagaimu.downstream.internal.prediction;
