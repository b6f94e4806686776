/** Simulated recordings for the demo and for tests. They resemble gait, and are no evidence about real data. */
package org.sagaimu.readers.internal.simulate;
