/** Backbones, and the self-supervised objectives that train them without labels. */
package org.sagaimu.pretrain.internal;
