/** The one pipeline behind training, searches and grids: prepare, pretrain, fit and score. */
package org.sagaimu.pipeline.internal;
