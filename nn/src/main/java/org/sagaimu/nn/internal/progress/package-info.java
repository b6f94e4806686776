/** Reports how long jobs are getting on. */
package org.sagaimu.nn.internal.progress;
