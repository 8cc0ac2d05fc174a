import * as z from 'zod';

export const hooksSchema = z.array(z.never()).default([]);
