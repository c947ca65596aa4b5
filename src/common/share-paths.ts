/** Under dist/share, and under PREFIX/share once installed. */
export const SCHEMA_FILE = 'remaki/config.schema.json';
