/** Parts of networks that both pretraining and the downstream models are built from. */
package org.sagaimu.nn.internal.block;
