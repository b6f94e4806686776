/** Lets the runs, searches and grids that an earlier release started go on. */
package org.sagaimu.pipeline.internal.migration.resume;
