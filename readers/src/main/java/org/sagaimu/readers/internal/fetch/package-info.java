/** Downloads public datasets, pinned by commit and checksum. */
package org.sagaimu.readers.internal.fetch;
