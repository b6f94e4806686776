/** Fixed point as in the UCA-EHAR paper: symmetric, with a power of two for each layer's scale. */
package org.sagaimu.deploy.internal.fixed;
