/** Downloads public datasets, pinned by commit and checksum. */
package org.sagaimu.data.internal.fetch;
