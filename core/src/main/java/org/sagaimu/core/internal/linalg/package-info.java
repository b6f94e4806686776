/** Small linear algebra in pure Java, on matrices that are arrays of rows. It gives the same bits on every processor. */
package org.sagaimu.core.internal.linalg;
