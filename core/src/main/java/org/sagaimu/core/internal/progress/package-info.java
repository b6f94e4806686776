/** Reports how long jobs are getting on. */
package org.sagaimu.core.internal.progress;
