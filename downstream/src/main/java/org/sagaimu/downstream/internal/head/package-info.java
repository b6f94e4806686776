/** The built-in heads. */
package org.sagaimu.downstream.internal.head;
