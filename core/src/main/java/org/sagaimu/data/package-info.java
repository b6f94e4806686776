/** The one exception that every refusal of input uses. */
package org.sagaimu.data;
