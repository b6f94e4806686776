/** The public part of reading data: the one exception that every refusal of input uses. */
package org.sagaimu.data;
