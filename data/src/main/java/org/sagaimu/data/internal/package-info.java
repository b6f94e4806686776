/**
 * Recordings, their windows and labels, and the ways to divide them for honest evaluation. Nothing here knows a file
 * format: the {@code readers} module turns files into these types.
 */
package org.sagaimu.data.internal;
