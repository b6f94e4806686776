/**
 * Saga's Java API. This package and {@code org.sagaimu.data} keep working in every later release; any package with
 * {@code internal} in its name may change at any time.
 */
package org.sagaimu;
