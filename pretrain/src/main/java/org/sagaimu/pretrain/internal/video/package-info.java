/** Aligns windows with their video clips. */
package org.sagaimu.pretrain.internal.video;
