/** Progress and notes for the person who is waiting. They go to standard error, and results do not. */
package org.sagaimu.api.internal.progress;
