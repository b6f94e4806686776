/** What every kind of classifier shares: labelled windows in, probabilities out. */
package org.sagaimu.downstream.internal;
