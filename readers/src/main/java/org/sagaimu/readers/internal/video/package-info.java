/** The clips, and the embeddings of clips, that a manifest pairs with recordings. */
package org.sagaimu.readers.internal.video;
