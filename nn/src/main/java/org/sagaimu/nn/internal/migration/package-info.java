/** What earlier releases stored in models, backbones and checkpoints. */
package org.sagaimu.nn.internal.migration;
