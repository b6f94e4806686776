/** The interfaces through which other projects extend Saga. */
package org.sagaimu.spi;
