/** The built-in backbones. */
package org.sagaimu.pretrain.internal.backbone;
