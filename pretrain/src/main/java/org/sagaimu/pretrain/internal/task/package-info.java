/** The built-in pretext tasks, and the training objective that any task becomes. */
package org.sagaimu.pretrain.internal.task;
