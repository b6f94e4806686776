/** Offers every module atomic files, hashes, the cache folder, threads and seeds. */
package org.sagaimu.core.internal;
